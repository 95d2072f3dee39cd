// Blends a terrain's layers. lib/features/graphics/terrain/layers.ts fills the uniforms and defines each layer's maps.
#ifdef DETAILED
uniform sampler2D uNormals, uSplat;
uniform sampler2D uColor0, uColor1, uColor2, uColor3, uBumps0, uBumps1, uBumps2, uBumps3;
uniform vec4 uTerrainSize;
uniform vec4 uTiles; // the repeats per meter of each layer's maps
uniform vec4 uPaint0, uPaint1, uPaint2, uPaint3; // color and roughness
uniform vec4 uMinHeights, uMaxHeights, uMinSlopes, uMaxSlopes; // each layer's height range and slope range
uniform vec4 uBlendWidths; // the width of the blend between layers, in meters and in radians

in vec3 vTerrainPosition_;
flat in mat3 vNormalMatrix_;
#ifdef FLAT_TERRAIN
centroid in vec4 vCell_; // without centroid, a multisampled pixel on an edge would take the next face's color
#endif

vec4 within_(vec4 lower, vec4 upper, float value, float edge) {
  return smoothstep(-0.5, 0.5, (value - lower) / edge) * smoothstep(-0.5, 0.5, (upper - value) / edge);
}

void blendLayers_(inout Surface_ s) {
  vec3 at = vTerrainPosition_;
#ifdef FLAT_TERRAIN
  // The grid has no normals, so the surface already has its face normal. This is that normal in the terrain's space.
  vec3 n = unit_(cross(dFdx(at), dFdy(at)));
  n *= sign(n.y);
  // Each cell is split from its top right to its bottom left. Move to the center of this pixel's triangle.
  vec2 within = fract(vCell_.xy), move = ((within.x + within.y > 1.0 ? 2.0 : 1.0) / 3.0 - within) * vCell_.zw;
  at += vec3(move.x, -dot(n.xz, move) / max(n.y, 1e-4), move.y);
  vec2 uv = vCell_.xy * vCell_.zw + move;
#define SPLAT_ textureLod(uSplat, uv / uTerrainSize.zw, 0.0)
#define READ_(map, i) textureLod(map, uv * uTiles[i], 0.0)
#else
  vec2 uv = at.xz + 0.5 * uTerrainSize.zw, terrainUv = at.xz / uTerrainSize.zw + 0.5;
  vec3 n = unit_(texture(uNormals, (terrainUv * uTerrainSize.xy + 0.5) / (uTerrainSize.xy + 1.0)).xyz * 255.0 - 127.0);
  // A texture read inside a branch needs explicit derivatives.
  vec2 positionDx = dFdx(at.xz), positionDy = dFdy(at.xz);
#define SPLAT_ texture(uSplat, terrainUv)
#define READ_(map, i) textureGrad(map, uv * uTiles[i], positionDx * uTiles[i], positionDy * uTiles[i])
  s.facing = unit_(vNormalMatrix_ * n);
#endif
#if LAYERS == 1
  vec4 albedo = uPaint0 * vec4(COLOR0.rgb, 1.0);
  vec3 bump = BUMPS0.xyz * 2.0 - 1.0;
#else
  vec4 present = step(vec4(0.5, 1.5, 2.5, 3.5), vec4(LAYERS));
#ifdef SPLAT
  vec4 weights = SPLAT_ * present;
  // Where the splat map is empty, use the first layer.
  weights.x += max(0.002 - dot(weights, vec4(1.0)), 0.0);
  weights /= dot(weights, vec4(1.0));
#else
  // Each layer covers the earlier layers.
  vec4 cover = within_(uMinHeights, uMaxHeights, at.y, uBlendWidths.x) * within_(uMinSlopes, uMaxSlopes, acos(min(s.facing.y, 1.0)), uBlendWidths.y) * present;
  vec4 uncovered = 1.0 - cover;
  vec4 weights = vec4(uncovered.y * uncovered.z * uncovered.w, cover.y * uncovered.z * uncovered.w, cover.z * uncovered.w, cover.w);
#endif
  mat4 albedos = mat4(uPaint0, uPaint1, uPaint2, uPaint3);
  vec3 bump = vec3(0.0);
  // Most ground has only one layer, so the maps of layers with no weight are not read.
#define LAYER_(i, COLOR, BUMPS) if (weights[i] > 0.0) { albedos[i].rgb *= COLOR.rgb; bump += weights[i] * (BUMPS.xyz * 2.0 - 1.0); }
  LAYER_(0, COLOR0, BUMPS0)
  LAYER_(1, COLOR1, BUMPS1)
  LAYER_(2, COLOR2, BUMPS2)
  LAYER_(3, COLOR3, BUMPS3)
  vec4 albedo = albedos * weights;
#endif
#ifdef LAYER_NORMAL_MAPS
  // A map's right is +x, and its top is at -z.
  vec3 right = unit_(vec3(n.y, -n.x, 0.0));
  s.normal = unit_(vNormalMatrix_ * (right * bump.x + cross(n, right) * bump.y + n * bump.z));
#else
  s.normal = s.facing;
#endif
  s.color *= albedo.rgb;
  s.roughness = albedo.a;
  afterMaps_(s);
}
#undef afterMaps_
#define afterMaps_ blendLayers_
#endif
