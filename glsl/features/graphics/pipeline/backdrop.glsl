// Copies the color buffer as linear color, for transmissive materials to sample.
#include "srgb.glsl"
uniform float encoded;

vec4 apply(vec4 color) {
  return vec4(encoded > 0.0 ? fromSrgb(color.rgb) : color.rgb, color.a);
}
