// Graded in sRGB, as in an image editor, so that the steps of brightness and contrast look even.
#include "../pipeline/srgb.glsl"
uniform float brightness, contrast, saturation;
uniform vec3 tint;
uniform sampler2D lookup;

vec3 lookUp(vec3 c) {
  float size = float(textureSize(lookup, 0).y);
  vec3 cell = clamp(c, 0.0, 1.0) * (size - 1.0);
  float slice = min(floor(cell.b), size - 2.0);
  vec2 uv = (cell.rg + vec2(slice * size, 0.0) + 0.5) / vec2(size * size, size);
  return mix(textureLod(lookup, uv, 0.0), textureLod(lookup, uv + vec2(1.0 / size, 0.0), 0.0), cell.b - slice).rgb;
}

vec4 apply(vec4 color) {
  vec3 c = color.rgb * tint;
  c = toSrgb(max(mix(vec3(dot(c, vec3(0.2126, 0.7152, 0.0722))), c, saturation), 0.0));
  c = (c - 0.5) * contrast + 0.5 + brightness;
  return vec4(max(fromSrgb(textureSize(lookup, 0).y > 1 ? lookUp(c) : c), 0.0), color.a);
}
