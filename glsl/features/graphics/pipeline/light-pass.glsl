// Reads the G-buffer that g-buffer.glsl wrote, and shades it as the forward pipeline shades a mesh.
#include "octahedron.glsl"
uniform sampler2D emissions, colors, normals, facings, depths;

vec4 apply(vec4 unused) {
  ivec2 at = ivec2(vUv * vec2(textureSize(depths, 0)));
  vec4 color = texelFetch(colors, at, 0), normal = texelFetch(normals, at, 0), facing = texelFetch(facings, at, 0);
  if (facing.a == 0.0) discard;
  uvec3 bytes = uvec3(normal.xyz * 255.0 + 0.5);
  vec3 n = octDecode_(vec2(bytes.xy << 4 | uvec2(bytes.z >> 4, bytes.z & 15u)) / 4094.0);
  vec3 geometricNormal = octDecode_(facing.xy * (255.0 / 254.0));
  // A rasterizer may snap a vertex to 1/16 of a pixel, which can put a depth that far below the surface, in shadow.
  float viewDepth = depthAt(depths, vUv), bias = (uOrthographic > 0.0 ? 1.0 : viewDepth) / (16.0 * uPixelsPerMeter);
  Surface s = surfaceAt(color.rgb, positionAt(vUv, viewDepth) + geometricNormal * bias, n, normal.a, facing.b);
  s.facing = geometricNormal;
  s.emissive = texelFetch(emissions, at, 0).rgb;
  s.occlusion = color.a;
  gl_FragDepth = texelFetch(depths, at, 0).r;
  return vec4(shade(s), 1.0);
}
