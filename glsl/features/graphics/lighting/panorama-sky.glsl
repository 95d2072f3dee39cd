#include "panorama.glsl"
uniform sampler2D colorMap;
uniform float texelsDown;

vec3 radiance(vec3 direction, float spread) {
  vec2 uv = toPanorama_(direction);
  // Short of the poles, or a texture that repeats would mix them.
  float texels = spread > 0.0 ? max(spread * texelsDown / PI_, 1.0) : 1.0, rim = 0.5 * texels / texelsDown;
  return textureLod(colorMap, vec2(uv.x, clamp(uv.y, rim, 1.0 - rim)), log2(texels)).rgb;
}
