// After McGuire et al. 2012, "A Reconstruction Filter for Plausible Motion Blur", with the weights of Jimenez 2014:
// along the largest nearby velocity, a sample contributes if it is in front and its blur reaches this pixel, or if it
// is behind and this pixel's blur reaches it.
#include "velocity.glsl"
uniform sampler2D streaks, tiles, depths;
uniform float samples;

float blurRadiusAt(vec2 uv) {
  ivec2 size = textureSize(streaks, 0);
  return length(unpackVelocity_(texelFetch(streaks, clamp(ivec2(uv * vec2(size)), ivec2(0), size - 1), 0).xy));
}

vec4 apply(vec4 color) {
  vec2 size = vec2(textureSize(streaks, 0));
  vec2 longest = unpackVelocity_(texelFetch(tiles, ivec2(vUv * size / MAX_BLUR_RADIUS_), 0).xy);
  if (length(longest) < 0.5) return color;
  float depth = depthAt(depths, vUv), centerRadius = blurRadiusAt(vUv);
  vec4 sum = vec4(0.0);
  for (float i = 0.0; i < samples; i++) {
    vec2 offset = longest * (2.0 * (i + pixelNoise()) / samples - 1.0);
    vec2 uv = vUv + offset / size;
    float behind = clamp(0.5 + 20.0 * (depthAt(depths, uv) - depth) / abs(depth), 0.0, 1.0);
    float blurRadius = mix(blurRadiusAt(uv), centerRadius, behind);
    sum += mix(color, textureLod(uColor, uv, 0.0), clamp(blurRadius - length(offset) + 1.0, 0.0, min(blurRadius, 1.0)));
  }
  return sum / samples;
}
