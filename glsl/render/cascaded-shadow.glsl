#ifdef LIT
#include "shadow-filter.glsl"

// The cascades lie side by side in one texture. lib/render/shadows/cascaded-shadow.ts fills the block.
uniform highp sampler2DShadow uCascadeMap;
layout(std140) uniform CascadedShadows {
  mat3 uCascadeAxes;     // right, down, and toward the light
  vec4 uCascadeSettings; // the size of the map, the width of the filter, and the bias, all in texels
  vec4 uCascadeEnds;     // the view depth at which each cascade ends
  vec4 uCascades[4];     // xyz: the eye's position in the cascade, in texels;  w: texels per meter
};

vec3 cascadedShadow_(Surface_ s, float depth) {
  vec3 n = s.facing * uCascadeAxes;
  vec3 p = s.position * uCascadeAxes + vec3(0.0, 0.0, depth);
  // A comparison samples up to a texel from its center, so this normal offset keeps the surface below all it samples.
  vec3 normalOffset = n * (1.5 * length(n.xy) + uCascadeSettings.w);
  vec2 slope = n.xy / max(n.z, 0.1) / DEPTH_TEXELS;
  // Over the end of its slice, each cascade fades into the next.
  vec4 weights = clamp((1.0 + dot(s.position, uBack) / uCascadeEnds) / FADE, 0.0, 1.0);
  int i = int(dot(step(weights.xyz, vec3(0.0)), vec3(1.0)));
  float shadow = 0.0;
  float remaining = 1.0;
  // The `if` is for SwiftShader. Without it, a neighbor's second iteration corrupts a pixel that has left the loop.
  do if (remaining > 0.0) {
    vec3 coord = uCascades[i].xyz + p * uCascades[i].w + normalOffset;
    float weight = remaining * weights[i];
    shadow += weight - weight * filterShadow_(uCascadeMap, vec3(coord.xy, 1.0 - coord.z / DEPTH_TEXELS), uCascadeSettings.xy, slope, uCascadeSettings.z);
    remaining -= weight;
  } while (++i < 4 && remaining > 0.0);
  return directionalVisibility_(s, depth) * (1.0 - shadow);
}
#undef directionalVisibility_
#define directionalVisibility_ cascadedShadow_
#endif
