#ifdef LIT
#include "shadow-filter.glsl"

// The cascades lie side by side. Each is a cube around a sphere, drawn from DEPTH_RADII of its radii away.
uniform highp sampler2DShadow uSunMap;
layout(std140) uniform Sun {
  mat3 uSunAxes;     // right, down, and towards the light
  vec4 uSunSettings; // the cascades, the texels across one, the taps across the filter, and the bias in texels
  vec4 uCascades[4]; // the eye in the cube's space, where the cube runs from -1 to 1; and a metre there
};

float sunShadow_(Surface_ s) {
  vec3 n = s.facing * uSunAxes;
  float texel = 2.0 / uSunSettings.y;
  // A comparison reaches a texel from its centre. Off the surface by that much, the surface is below all that it reads.
  vec3 lift = n * texel * (1.5 * length(n.xy) + uSunSettings.w);
  vec2 slope = n.xy / max(n.z, 0.1) * texel / DEPTH_RADII;
  float shadow = 0.0, left = 1.0;
  int i = 0;
  do {
    // The finest cascade that has the point, fading into the next at its rim.
    vec3 p = uCascades[i].xyz + s.position * uSunAxes * uCascades[i].w + lift;
    float share = left * clamp(10.0 * (1.0 - 4.0 * texel - max(abs(p.x), max(abs(p.y), abs(p.z)))), 0.0, 1.0);
    vec3 place = vec3((p.x * 0.5 + 0.5 + float(i)) / uSunSettings.x, p.y * 0.5 + 0.5, 1.0 - (p.z + 1.0) / DEPTH_RADII);
    if (share > 0.0) shadow += share * (1.0 - filterShadow_(uSunMap, place, vec2(1.0 / uSunSettings.x, 1.0) / uSunSettings.y, slope, int(uSunSettings.z)));
    left -= share;
  } while (++i < int(uSunSettings.x) && left > 0.0);
  return 1.0 - shadow;
}

vec3 shadowedSun_(Surface_ s) {
  return sunlight_(s) * sunShadow_(s);
}
#undef sunlight_
#define sunlight_ shadowedSun_
#endif
