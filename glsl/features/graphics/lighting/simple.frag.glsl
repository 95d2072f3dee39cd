// Lambertian shading from the outputs of simple.vert.glsl.
#if defined(LIT) && !defined(SCREEN)
#include "simple-varyings.glsl"

vec3 shadeSimply_(Surface_ s, vec3 sunVisibility, vec3 ambient) {
  vec3 sun = vSunlight_ * sunVisibility * max(dot(s.normal, vSunDirection_), 0.0);
  return s.emissive + s.color * (sun + vPunctualLight_ * max(dot(s.normal, vPunctualDirection_), 0.0) + ambient * s.occlusion);
}
#ifdef SKY_LIGHT
#define shade_(s) shadeSimply_(s, directionalVisibility_(s, 0.0), envRadiance_(s.normal, 1.0))
#else
#define shade_(s) shadeSimply_(s, directionalVisibility_(s, 0.0), vAmbient_)
#endif
#endif
