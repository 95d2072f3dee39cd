// Displaces a flat grid by one chunk of the heightmap. lib/features/graphics/terrain/cdlod-selector.ts selects the
// chunks, and explains why they have no cracks.
uniform highp usampler2D uHeights; // the bits of floats
uniform vec4 uTerrainSize; // the last column and row, and the terrain's width and depth in meters
uniform vec4 uFocus;  // the eye's x, z and height above the ground;  w: the range of the finest level
uniform vec4 uMorphRange;  // x: the fraction of its range at which a level starts to morph;  y: the coarsest level

out vec3 vTerrainPosition_;
flat out mat3 vNormalMatrix_;
#ifdef FLAT_TERRAIN
centroid out vec4 vCell_; // the column and the row, and the size of a cell in meters
#endif

vec3 terrainPointAt_(ivec2 point) {
  point = min(point, ivec2(uTerrainSize.xy));
  vec2 position = (vec2(point) / uTerrainSize.xy - 0.5) * uTerrainSize.zw;
  return vec3(position.x, uintBitsToFloat(texelFetch(uHeights, point, 0).r), position.y);
}

void displace_(inout Vertex_ v) {
  int chunk = int(INSTANCE_ENTRY_);
  int level = chunk >> 26;
  ivec2 point = (ivec2(chunk, chunk >> 13) & 8191) + (ivec2(v.position.xz) << level);
  // A clipped edge has the same position at every level.
  ivec2 coarse = point >> level + 1 << level + 1;
  ivec2 last = ivec2(uTerrainSize.xy);
  coarse = ivec2(point.x >= last.x ? last.x : coarse.x, point.y >= last.y ? last.y : coarse.y);
  vec3 from = terrainPointAt_(point), to = terrainPointAt_(coarse);
  float ranges = length(vec3(from.xz - uFocus.xy, uFocus.z)) / (uFocus.w * float(1 << level));
  float morph = float(level) < uMorphRange.y ? (ranges - uMorphRange.x) / (0.99 - uMorphRange.x) : 0.0;
  v.position = vTerrainPosition_ = morph >= 1.0 ? to : morph > 0.0 ? mix(from, to, morph) : from;
#ifdef FLAT_TERRAIN
  vCell_ = vec4((vTerrainPosition_.xz / uTerrainSize.zw + 0.5) * uTerrainSize.xy, uTerrainSize.zw / uTerrainSize.xy);
#endif
  vNormalMatrix_ = mat3(toWorldNormal(vec3(1.0, 0.0, 0.0)), toWorldNormal(vec3(0.0, 1.0, 0.0)), toWorldNormal(vec3(0.0, 0.0, 1.0)));
}
#undef deform_
#define deform_ displace_
