#include "panorama.glsl"
uniform sampler2D colorMap;
uniform float texelsDown;

vec3 radiance(vec3 direction, float spread) {
  vec2 uv = toPanorama_(direction);
  // Stop short of the poles, or a repeating texture would blend them together.
  float texels = spread > 0.0 ? max(spread * texelsDown / PI_, 1.0) : 1.0, inset = 0.5 * texels / texelsDown;
  return textureLod(colorMap, vec2(uv.x, clamp(uv.y, inset, 1.0 - inset)), log2(texels)).rgb;
}
