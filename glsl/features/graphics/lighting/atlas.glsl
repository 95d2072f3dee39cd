// A sky's lighting is stored in one texture of square tiles, each defined by its corner and its size in texels. The
// first six are the prefiltered environment at increasing roughness, and the sixth is also the diffuse irradiance. The
// last tile is the BRDF lookup table (Karis 2013, "Real Shading in Unreal Engine 4").
#include "../pipeline/octahedron.glsl"

#ifndef TILED_
#define TILED_
const int ROUGHEST_ = 5, BRDF_LUT_ = 6;
const vec2 ATLAS_ = vec2(640.0, 512.0);
const vec3 TILES_[7] = vec3[](
  vec3(0.0, 0.0, 512.0), vec3(512.0, 0.0, 128.0), vec3(512.0, 128.0, 64.0), vec3(512.0, 192.0, 32.0),
  vec3(544.0, 192.0, 32.0), vec3(576.0, 192.0, 32.0), vec3(608.0, 192.0, 32.0));

// Roughness is the normalized tile index to this power, which spends more tiles where detail is lost fastest.
const float SPACING_ = 1.25;

// A one-texel border around each tile repeats the far side of the octahedral fold, so that filtering shows no seam.
vec4 readTile_(highp sampler2D atlas, int tile, vec2 square) {
  vec3 box = TILES_[tile];
  return textureLod(atlas, (box.xy + 1.0 + square * (box.z - 2.0)) / ATLAS_, 0.0);
}

vec3 readPrefiltered_(highp sampler2D atlas, vec3 direction, float roughness) {
  float level = pow(clamp(roughness, 1e-6, 1.0), 1.0 / SPACING_) * float(ROUGHEST_);
  int tile = min(int(level), ROUGHEST_ - 1);
  vec2 square = octEncode_(direction);
  return mix(readTile_(atlas, tile, square), readTile_(atlas, tile + 1, square), level - float(tile)).rgb;
}
#endif
