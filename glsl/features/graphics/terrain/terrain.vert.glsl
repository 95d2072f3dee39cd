// Lays a flat grid over one chunk of the heights. lib/features/graphics/terrain/cdlod-selector.ts chooses the chunks, and says why they meet.
uniform highp usampler2D uHeights; // the bits of floats
uniform vec4 uGround; // the last column and row, and the metres across them
uniform vec4 uFocus;  // the eye's x, z and height above the ground;  w: the range of the finest level
uniform vec4 uSlide;  // x: the share of its range at which a level starts to slide;  y: the coarsest level

out vec3 vGround_;
flat out mat3 vTurn_;
#ifdef FACETS
centroid out vec4 vCell_; // the column and the row, and the metres across one of each
#endif

vec3 groundAt_(ivec2 point) {
  point = min(point, ivec2(uGround.xy));
  vec2 place = (vec2(point) / uGround.xy - 0.5) * uGround.zw;
  return vec3(place.x, uintBitsToFloat(texelFetch(uHeights, point, 0).r), place.y);
}

void lay_(inout Vertex_ v) {
  int chunk = int(ITEM_(uVisible, uint(uRange.x + float(gl_InstanceID) * uRange.z + aSeat - uRange.w)).r);
  int level = chunk >> 26;
  ivec2 point = (ivec2(chunk, chunk >> 13) & 8191) + (ivec2(v.position.xz) << level);
  // An edge that is cut short is at the same place in every level.
  ivec2 coarse = point >> level + 1 << level + 1;
  ivec2 last = ivec2(uGround.xy);
  coarse = ivec2(point.x >= last.x ? last.x : coarse.x, point.y >= last.y ? last.y : coarse.y);
  vec3 from = groundAt_(point), to = groundAt_(coarse);
  float ranges = length(vec3(from.xz - uFocus.xy, uFocus.z)) / (uFocus.w * float(1 << level));
  float slid = float(level) < uSlide.y ? (ranges - uSlide.x) / (0.99 - uSlide.x) : 0.0;
  v.position = vGround_ = slid >= 1.0 ? to : slid > 0.0 ? mix(from, to, slid) : from;
#ifdef FACETS
  vCell_ = vec4((vGround_.xz / uGround.zw + 0.5) * uGround.xy, uGround.zw / uGround.xy);
#endif
  vTurn_ = mat3(toWorldNormal(vec3(1.0, 0.0, 0.0)), toWorldNormal(vec3(0.0, 1.0, 0.0)), toWorldNormal(vec3(0.0, 0.0, 1.0)));
}
#undef deform_
#define deform_ lay_
