#ifdef LIT
#include "atlas.glsl"

uniform highp sampler2D uAtlas;
layout(std140) uniform Environment {
  vec3 uSkyLight; // the cosine and the sine of the sky's rotation, and how much light it gives
  vec3 uSunTint;  // what the air lets through of the sun
};

vec3 turnToSky_(vec3 d) {
  return vec3(uSkyLight.x * d.x - uSkyLight.y * d.z, d.y, uSkyLight.y * d.x + uSkyLight.x * d.z);
}

vec3 skyAround_(vec3 direction, float roughness) {
  return uAmbient + readMirror_(uAtlas, turnToSky_(direction), roughness) * uSkyLight.z;
}

// The split sum, with the light that bounces more than once among the facets put back (Fdez-Agüera 2019).
vec3 skyLit_(Surface_ s) {
  vec2 table = readTile_(uAtlas, TABLE_, vec2(sqrt(min(abs(dot(s.normal, s.view)), 1.0)), s.roughness)).xy;
  vec3 headOn = mix(s.reflectance * s.specular, s.color, s.metallic);
  float grazing = mix(s.specular, 1.0, s.metallic);
  vec3 once = headOn * table.x + grazing * table.y;
  vec3 average = mix(headOn, vec3(grazing), 1.0 / 21.0);
  float lost = 1.0 - table.x - table.y;
  vec3 again = once * average * lost / (1.0 - average * lost);
  // What is left for the matte layer is what a dielectric does not reflect.
  float matte = 1.0 - s.specular * (max(s.reflectance.r, max(s.reflectance.g, s.reflectance.b)) * table.x + table.y);
  // A rough surface's lobe leans from the mirror's direction towards its normal (Lagarde and de Rousiers 2014).
  vec3 lobe = mix(reflect(-s.view, s.normal), s.normal, s.roughness * s.roughness * s.roughness * s.roughness);
  vec3 light = once * readMirror_(uAtlas, turnToSky_(lobe), s.roughness)
    + (again + s.color * s.diffuse * matte * (1.0 - s.metallic)) * readTile_(uAtlas, ROUGHEST_, toSquare_(turnToSky_(s.normal))).rgb;
  return indirect_(s) + light * uSkyLight.z * s.occlusion;
}

vec3 tintedSun_(Surface_ s) {
  return sunlight_(s) * uSunTint;
}
#undef surroundings_
#define surroundings_ skyAround_
#undef indirect_
#define indirect_ skyLit_
#undef sunlight_
#define sunlight_ tintedSun_
#endif
