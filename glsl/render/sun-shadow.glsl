#ifdef LIT
#include "shadow-filter.glsl"

// The cascades lie side by side. lib/render/sun-shadow.ts fills the block.
uniform highp sampler2DShadow uSunMap;
layout(std140) uniform Sun {
  mat3 uSunAxes;     // right, down, and towards the light
  vec4 uSunSettings; // the size of the map, the width of the filter, and the bias, all in texels
  vec4 uSunEnds;     // the depth in the view at which each cascade ends
  vec4 uCascades[4]; // where the eye is in each, and a metre, in texels
};

vec3 shadowedSun_(Surface_ s, float depth) {
  vec3 n = s.facing * uSunAxes;
  vec3 p = s.position * uSunAxes + vec3(0.0, 0.0, depth);
  // A comparison reaches a texel from its centre. Off the surface by that much, the surface is below all that it reads.
  vec3 lift = n * (1.5 * length(n.xy) + uSunSettings.w);
  vec2 slope = n.xy / max(n.z, 0.1) / DEPTH_TEXELS;
  // Over the end of its slice, each cascade fades into the next.
  vec4 shares = clamp((1.0 + dot(s.position, uBack) / uSunEnds) / FADE, 0.0, 1.0);
  int i = int(dot(step(shares.xyz, vec3(0.0)), vec3(1.0)));
  float shadow = 0.0, left = 1.0;
  // The `if` is for SwiftShader. Without it, a pixel that has left the loop is spoilt by a neighbour's second turn.
  do if (left > 0.0) {
    vec3 place = uCascades[i].xyz + p * uCascades[i].w + lift;
    float share = left * shares[i];
    shadow += share - share * filterShadow_(uSunMap, vec3(place.xy, 1.0 - place.z / DEPTH_TEXELS), uSunSettings.xy, slope, uSunSettings.z);
    left -= share;
  } while (++i < 4 && left > 0.0);
  return sunlight_(s, depth) * (1.0 - shadow);
}
#undef sunlight_
#define sunlight_ shadowedSun_
#endif
