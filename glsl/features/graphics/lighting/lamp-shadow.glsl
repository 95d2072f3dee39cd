#ifdef LIT
#include "../../../render/shadow-filter.glsl"

// Each lamp has a row, with a tile for each side of a cube around it: those of -X, +X, -Y, +Y, -Z and +Z.
uniform highp sampler2DShadow uLampMap;
layout(std140) uniform LampShadows {
  vec4 uLampSettings; // the rows, the texels across a tile, and those across the filter
  mat4 uLampViews[MAX_LAMP_SHADOWS]; // its axes; then the tangent of half a tile's angle, and depth as x + y / distance
};

// `offset` runs from the surface to the lamp.
float lampShadow_(Surface_ s, vec3 offset, float kind) {
  if (kind < 2.0) return 1.0;
  mat4 view = uLampViews[int(kind) - 2];
  vec3 p = -offset * mat3(view), n = s.facing * mat3(view), size = abs(p);
  int axis = size.z >= max(size.x, size.y) ? 2 : size.y >= size.x ? 1 : 0;
  p = axis == 2 ? p : axis == 1 ? p.zxy : p.yzx;
  n = axis == 2 ? n : axis == 1 ? n.zxy : n.yzx;
  // The filter is a square that lies level in the tile. It is lifted until its lowest corner is clear of the surface.
  float texel = 2.0 * abs(p.z) * view[3].x / uLampSettings.y;
  p += n * texel * ((abs(n.x) + abs(n.y)) * (0.5 * uLampSettings.z + 0.5) + 0.5);
  float rim = 1.0 - (uLampSettings.z + 1.0) / uLampSettings.y;
  vec2 place = clamp(vec2(-p.x / p.z, -p.y / abs(p.z)) / view[3].x, -rim, rim) * 0.5 + 0.5;
  place = (place + vec2(2 * axis + int(p.z > 0.0), kind - 2.0)) * uLampSettings.y;
  float depth = view[3].y + view[3].z / abs(p.z);
  return filterShadow_(uLampMap, vec3(place, depth), vec2(6.0, uLampSettings.x) * uLampSettings.y, vec2(0.0), uLampSettings.z);
}
#undef lamplight_
#define lamplight_ lampShadow_
#endif
