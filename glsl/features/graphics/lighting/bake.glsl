// Fills every tile of atlas.glsl from a panorama with mipmaps.
#include "atlas.glsl"
#include "panorama.glsl"
uniform sampler2D panorama;
uniform float samples;

// Returns sample `i` of `count` GGX microfacet normals around +Z, along a golden-angle spiral.
vec3 sampleGgx(float i, float count, float alpha2) {
  float u = (i + 0.5) / count;
  float cosine = sqrt((1.0 - u) / (1.0 + (alpha2 - 1.0) * u));
  return vec3(vec2(cos(i * 2.39996323), sin(i * 2.39996323)) * sqrt(1.0 - cosine * cosine), cosine);
}

// The BRDF lookup table: x scales F0, and y scales F90. The first coordinate is the square root of NoV.
vec4 integrateBrdf(vec2 square) {
  float NoV = max(square.x * square.x, 1e-3), alpha2 = pow(max(square.y, MIN_ROUGHNESS_), 4.0);
  vec3 v = vec3(sqrt(1.0 - NoV * NoV), 0.0, NoV);
  vec2 sum = vec2(0.0);
  for (float i = 0.0; i < 128.0; i++) {
    vec3 h = sampleGgx(i, 128.0, alpha2);
    float VoH = max(dot(v, h), 0.0), NoL = max(2.0 * VoH * h.z - NoV, 0.0), weight = fresnelWeight_(VoH);
    sum += vec2(1.0 - weight, weight) * visibilitySmith_(NoL, NoV, alpha2) * 4.0 * NoL * VoH / h.z;
  }
  return vec4(sum / 128.0, 0.0, 1.0);
}

// For a narrow lobe: each sample reads the mip level whose texels match its solid angle (Křivánek and Colbert 2008).
vec3 prefilterBySampling(vec3 n, float alpha2, float count) {
  vec3 t = normalize(cross(abs(n.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0), n));
  float texel = PI_ / float(textureSize(panorama, 0).y);
  vec4 sum = vec4(0.0);
  for (float i = 0.0; i < count; i++) {
    vec3 h = sampleGgx(i, count, alpha2);
    vec3 l = mat3(t, cross(n, t), n) * reflect(vec3(0.0, 0.0, -1.0), h);
    float solidAngle = 4.0 / (count * distributionGgx_(h.z, alpha2));
    sum += vec4(textureLod(panorama, toPanorama_(l), 0.5 * log2(solidAngle) - log2(texel) + 0.5).rgb, 1.0) * max(dot(n, l), 0.0);
  }
  return sum.rgb / sum.a;
}

// For a wide lobe: sums every texel of a small mip level, which has no noise. At roughness 1 the lobe is a cosine.
vec3 prefilterBySumming(vec3 n, float alpha2) {
  int rows = samples > 32.0 ? 16 : 8;
  int level = int(log2(float(textureSize(panorama, 0).y / rows)) + 0.5);
  vec4 sum = vec4(0.0);
  for (int i = 0; i < 2 * rows * rows; i++) {
    ivec2 at = ivec2(i % (2 * rows), i / (2 * rows));
    vec3 l = fromPanorama_((vec2(at) + 0.5) / vec2(2 * rows, rows));
    float weight = max(dot(n, l), 0.0) * distributionGgx_(dot(n, unit_(n + l)), alpha2) * length(l.xz);
    sum += vec4(texelFetch(panorama, at, level).rgb, 1.0) * weight;
  }
  return sum.rgb / sum.a;
}

vec4 apply(vec4 unused) {
  int tile = 0;
  vec2 at = gl_FragCoord.xy;
  for (int i = 1; i <= BRDF_LUT_; i++) if (at.x > TILES_[i].x && at.y > TILES_[i].y) tile = i;
  vec3 box = TILES_[tile];
  if (max(at.x - box.x, at.y - box.y) > box.z) discard;
  vec2 square = (at - box.xy - 1.0) / (box.z - 2.0);
  if (tile == BRDF_LUT_) return integrateBrdf(clamp(square, 0.0, 1.0));

  if (square.x < 0.0 || square.x > 1.0) square = vec2(1.0 - abs(1.0 - abs(square.x)), 1.0 - square.y);
  if (square.y < 0.0 || square.y > 1.0) square = vec2(1.0 - square.x, 1.0 - abs(1.0 - abs(square.y)));
  vec3 n = octDecode_(square);
  float alpha2 = pow(clamp(float(tile) / float(ROUGHEST_), 1e-3, 1.0), 4.0 * SPACING_);
  if (tile == 0) return textureLod(panorama, toPanorama_(n), 0.0);
  return vec4(tile < 3 ? prefilterBySampling(n, alpha2, samples * float(tile)) : prefilterBySumming(n, alpha2), 1.0);
}
