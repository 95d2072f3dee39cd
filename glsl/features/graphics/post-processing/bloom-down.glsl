// Downsamples by half with five bilinear taps (Bjørge 2015, "Bandwidth-Efficient Rendering"). The first pass keeps only
// the light above a threshold, and gives bright taps less weight, or a one-pixel highlight would flicker (Karis 2013).
uniform float threshold; // negative after the first pass

vec4 read(vec2 offset) {
  vec3 color = textureLod(uColor, vUv + offset / vec2(textureSize(uColor, 0)), 0.0).rgb;
  if (threshold < 0.0) return vec4(color, 1.0);
  float peak = max(color.r, max(color.g, color.b));
  color = peak > threshold ? color * (1.0 - threshold / peak) : vec3(0.0);
  return vec4(color, 1.0) / (1.0 + 0.05 * max(peak - threshold, 0.0));
}

vec4 apply(vec4 unused) {
  vec4 sum = 4.0 * read(vec2(0.0)) + read(vec2(1.0)) + read(vec2(-1.0)) + read(vec2(1.0, -1.0)) + read(vec2(-1.0, 1.0));
  return sum / sum.a;
}
