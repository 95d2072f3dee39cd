// Four textures: emission; color and occlusion; a 24-bit normal and roughness; a 16-bit geometric normal and metallic.
#include "octahedron.glsl"
layout(location = 1) out vec4 colorOut;
layout(location = 2) out vec4 normalOut;
layout(location = 3) out vec4 facingOut;

vec4 write(Surface s) {
  uvec2 n = uvec2(octEncode_(s.normal) * 4094.0 + 0.5);
  colorOut = vec4(s.color, s.occlusion);
  normalOut = vec4(vec3(n >> 4, (n.x & 15u) << 4 | n.y & 15u) / 255.0, s.roughness);
  facingOut = vec4(octEncode_(s.facing) * (254.0 / 255.0), s.metallic, 1.0);
  return vec4(s.emissive, 1.0);
}
