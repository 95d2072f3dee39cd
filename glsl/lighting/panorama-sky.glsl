#include "panorama.glsl"
uniform sampler2D colorMap;

vec3 radiance(vec3 direction, float spread) {
  vec2 size = vec2(textureSize(colorMap, 0)), uv = toPanorama_(direction);
  // Short of the poles, or a texture that repeats would mix them.
  float texels = max(spread * size.y / PI_, 1.0), rim = 0.5 * texels / size.y;
  return textureLod(colorMap, vec2(uv.x, clamp(uv.y, rim, 1.0 - rim)), log2(texels)).rgb;
}
