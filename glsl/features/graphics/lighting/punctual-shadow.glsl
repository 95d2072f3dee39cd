#ifdef LIT
#include "../../../render/shadow-filter.glsl"

// Each light has a row, with a tile for each cube face: -X, +X, -Y, +Y, -Z and +Z.
uniform highp sampler2DShadow uPunctualShadowMap;
layout(std140) uniform PunctualShadows {
  vec4 uPunctualShadowSettings; // the row count, the tile size in texels, and the filter size in texels
  // The light's axes; then the tangent of half a tile's field of view, and x and y such that depth = x + y / distance.
  mat4 uPunctualShadowViews[MAX_LAMP_SHADOWS];
};

// `offset` runs from the surface to the light.
float punctualShadow_(Surface_ s, vec3 offset, float lightType) {
  if (lightType < 2.0) return 1.0;
  mat4 view = uPunctualShadowViews[int(lightType) - 2];
  vec3 p = -offset * mat3(view), n = s.facing * mat3(view), size = abs(p);
  int axis = size.z >= max(size.x, size.y) ? 2 : size.y >= size.x ? 1 : 0;
  p = axis == 2 ? p : axis == 1 ? p.zxy : p.yzx;
  n = axis == 2 ? n : axis == 1 ? n.zxy : n.yzx;
  // Normal offset: the filter is a square parallel to the tile, raised until its lowest corner clears the surface.
  float texel = 2.0 * abs(p.z) * view[3].x / uPunctualShadowSettings.y;
  p += n * texel * ((abs(n.x) + abs(n.y)) * (0.5 * uPunctualShadowSettings.z + 0.5) + 0.5);
  float limit = 1.0 - (uPunctualShadowSettings.z + 1.0) / uPunctualShadowSettings.y;
  vec2 coord = clamp(vec2(-p.x / p.z, -p.y / abs(p.z)) / view[3].x, -limit, limit) * 0.5 + 0.5;
  coord = (coord + vec2(2 * axis + int(p.z > 0.0), lightType - 2.0)) * uPunctualShadowSettings.y;
  float depth = view[3].y + view[3].z / abs(p.z);
  return filterShadow_(uPunctualShadowMap, vec3(coord, depth), vec2(6.0, uPunctualShadowSettings.x) * uPunctualShadowSettings.y, vec2(0.0), uPunctualShadowSettings.z);
}
#undef punctualVisibility_
#define punctualVisibility_ punctualShadow_
#endif
