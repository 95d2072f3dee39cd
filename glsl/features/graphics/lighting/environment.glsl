#ifdef LIT
#include "atlas.glsl"

uniform highp sampler2D uAtlas;
layout(std140) uniform Environment {
  vec3 uSkyLight; // the cosine and the sine of the sky's rotation, and the intensity of its lighting
  vec3 uSunTint;  // the atmosphere's transmittance for sunlight
};

vec3 rotateToSky_(vec3 d) {
  return vec3(uSkyLight.x * d.x - uSkyLight.y * d.z, d.y, uSkyLight.y * d.x + uSkyLight.x * d.z);
}

vec3 tintedSun_(Surface_ s, float depth) {
  return directionalVisibility_(s, depth) * uSunTint;
}
#undef directionalVisibility_
#define directionalVisibility_ tintedSun_

// A sky that is only a background adds no cost to surfaces.
#ifdef SKY_LIGHT
vec3 skyRadiance_(vec3 direction, float roughness) {
  return uAmbient + readPrefiltered_(uAtlas, rotateToSky_(direction), roughness) * uSkyLight.z;
}

// A sky that gives no light has baked nothing.
vec2 brdfLutAt_(Surface_ s) {
  if (uSkyLight.z == 0.0) return vec2(1.0, 0.0);
  return readTile_(uAtlas, BRDF_LUT_, vec2(sqrt(min(abs(dot(s.normal, s.view)), 1.0)), s.roughness)).xy;
}

// The fraction of environment light that a dielectric does not reflect.
#define dielectricTransmittance_ skyDielectricTransmittance_
float skyDielectricTransmittance_(Surface_ s) {
  return 1.0 - s.specular * dot(brdfLutAt_(s), vec2(max(s.reflectance.r, max(s.reflectance.g, s.reflectance.b)), 1.0));
}

// The split-sum approximation, with multiple scattering added back for metals (Fdez-Agüera 2019).
vec3 skyIndirect_(Surface_ s) {
  vec2 brdf = brdfLutAt_(s);
  vec3 metal = s.color * brdf.x + brdf.y;
  vec3 lost = mix(s.color, vec3(1.0), 1.0 / 21.0) * (1.0 - brdf.x - brdf.y);
  vec3 specularWeight = mix(s.specular * (s.reflectance * brdf.x + brdf.y), metal, s.metallic);
  vec3 diffuseWeight = mix(s.color * s.diffuse * dielectricTransmittance_(s), metal * lost / (1.0 - lost), s.metallic);
  // A rough surface's lobe leans from the reflection direction toward the normal (Lagarde and de Rousiers 2014).
  vec3 lobe = mix(reflect(-s.view, s.normal), s.normal, s.roughness * s.roughness * s.roughness * s.roughness);
  vec3 light = specularWeight * readPrefiltered_(uAtlas, rotateToSky_(lobe), s.roughness)
    + diffuseWeight * readTile_(uAtlas, ROUGHEST_, octEncode_(rotateToSky_(s.normal))).rgb;
  return indirect_(s) + light * uSkyLight.z * s.occlusion;
}

#undef envRadiance_
#define envRadiance_ skyRadiance_
#undef indirect_
#define indirect_ skyIndirect_
#endif
#endif
