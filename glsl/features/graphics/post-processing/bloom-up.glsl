// Upsamples a smaller image with a tent filter, and mixes it into the input.
uniform sampler2D smaller;
uniform vec2 weights; // of the input, and of the smaller image

vec4 apply(vec4 color) {
  vec2 radius = 0.75 / vec2(textureSize(smaller, 0));
  vec3 sum = vec3(0.0);
  for (int i = 0; i < 4; i++) sum += textureLod(smaller, vUv + radius * (vec2(i & 1, i >> 1) * 2.0 - 1.0), 0.0).rgb;
  return vec4(color.rgb * weights.x + sum * 0.25 * weights.y, color.a);
}
