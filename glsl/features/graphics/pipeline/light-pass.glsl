// Reads back what g-buffer.glsl wrote, and shades it as a mesh would have been.
#include "octahedron.glsl"
uniform sampler2D emissions, colors, normals, facings, depths;

vec4 apply(vec4 unused) {
  ivec2 at = ivec2(vUv * vec2(textureSize(depths, 0)));
  vec4 color = texelFetch(colors, at, 0), normal = texelFetch(normals, at, 0), facing = texelFetch(facings, at, 0);
  if (facing.a == 0.0) discard;
  uvec3 bytes = uvec3(normal.xyz * 255.0 + 0.5);
  vec3 n = fromSquare_(vec2(bytes.xy << 4 | uvec2(bytes.z >> 4, bytes.z & 15u)) / 4094.0);
  vec3 outward = fromSquare_(facing.xy * (255.0 / 254.0));
  // A rasteriser may round a corner to a sixteenth of a pixel, so a depth can be that far under the surface, in its shadow.
  float metres = depthAt(depths, vUv), doubt = (uOrthographic > 0.0 ? 1.0 : metres) / (16.0 * uPixelsPerMeter);
  Surface s = surfaceAt(color.rgb, positionAt(vUv, metres) + outward * doubt, n, normal.a, facing.b);
  s.facing = outward;
  s.emissive = texelFetch(emissions, at, 0).rgb;
  s.occlusion = color.a;
  gl_FragDepth = texelFetch(depths, at, 0).r;
  return vec4(shade(s), 1.0);
}
