// After McGuire et al. 2012, "A Reconstruction Filter for Plausible Motion Blur", with the weights of Jimenez 2014:
// along the longest streak nearby, a sample counts if it is in front and smears this far, or is behind and this pixel does.
#include "velocity.glsl"
uniform sampler2D streaks, tiles, depths;
uniform float samples;

float reachAt(vec2 uv) {
  ivec2 size = textureSize(streaks, 0);
  return length(unpackStreak_(texelFetch(streaks, clamp(ivec2(uv * vec2(size)), ivec2(0), size - 1), 0).xy));
}

vec4 apply(vec4 color) {
  vec2 size = vec2(textureSize(streaks, 0));
  vec2 longest = unpackStreak_(texelFetch(tiles, ivec2(vUv * size / STREAK_), 0).xy);
  if (length(longest) < 0.5) return color;
  float depth = depthAt(depths, vUv), own = reachAt(vUv);
  vec4 sum = vec4(0.0);
  for (float i = 0.0; i < samples; i++) {
    vec2 offset = longest * (2.0 * (i + pixelNoise()) / samples - 1.0);
    vec2 uv = vUv + offset / size;
    float behind = clamp(0.5 + 20.0 * (depthAt(depths, uv) - depth) / abs(depth), 0.0, 1.0);
    float reach = mix(reachAt(uv), own, behind);
    sum += mix(color, textureLod(uPicture, uv, 0.0), clamp(reach - length(offset) + 1.0, 0.0, min(reach, 1.0)));
  }
  return sum / samples;
}
