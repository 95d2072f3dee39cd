// Lambert's law, for what simple.vert.glsl hands on.
#if defined(LIT) && !defined(SCREEN)
#include "simple-varyings.glsl"

vec3 shadeSimply_(Surface_ s, vec3 reaching, vec3 around) {
  vec3 sun = vSunlight_ * reaching * max(dot(s.normal, vSunward_), 0.0);
  return s.emissive + s.color * (sun + vLamps_ * max(dot(s.normal, vLampward_), 0.0) + around * s.occlusion);
}
#ifdef SKY_LIGHT
#define shade_(s) shadeSimply_(s, sunlight_(s, 0.0), surroundings_(s.normal, 1.0))
#else
#define shade_(s) shadeSimply_(s, sunlight_(s, 0.0), vAmbient_)
#endif
#endif
