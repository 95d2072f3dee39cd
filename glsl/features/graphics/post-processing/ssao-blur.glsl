// A depth-aware blur: averages a 4×4 tile, ignoring samples that are not on this pixel's surface.
uniform sampler2D depths;
uniform float radius;

vec4 apply(vec4 color) {
  vec2 texel = 1.0 / vec2(textureSize(depths, 0)), sum = vec2(0.0);
  float depth = depthAt(depths, vUv);
  for (int i = 0; i < 16; i++) {
    vec2 uv = vUv + (vec2(i & 3, i >> 2) - 2.0) * texel;
    float weight = max(1.0 - abs(depthAt(depths, uv) - depth) / (0.5 * radius + 0.01 * abs(depth)), 1e-4);
    sum += vec2(textureLod(uColor, uv, 0.0).r, 1.0) * weight;
  }
  return vec4(sum.x / sum.y);
}
