#include "frame.glsl"
#include "brdf.glsl"

// What a surface reflects of the scene's lights. `position` is from the eye, and `normal` of length 1.
vec3 reflectLights_(vec3 color, vec3 position, vec3 normal, float roughness, float metallic) {
  vec3 v = uOrthographic > 0.0 ? uBack : normalize(-position);
  vec3 radiance = vec3(0.0);
  for (int i = 0; i < int(uLightCount); i++) {
    radiance += uLights[2 * i + 1].rgb * reflectLight_(normal, v, uLights[2 * i].xyz, color, metallic, roughness);
  }
  return radiance;
}

// Under the same light from every side, a surface gives back its colour, whether it scatters or reflects.
vec3 shade(vec3 color, vec3 position, vec3 normal, float roughness, float metallic) {
  return uAmbient * color + reflectLights_(color, position, normalize(normal), roughness, metallic);
}
