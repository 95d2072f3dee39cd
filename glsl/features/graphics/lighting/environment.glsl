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

vec3 tintedSun_(Surface_ s, float depth) {
  return sunlight_(s, depth) * uSunTint;
}
#undef sunlight_
#define sunlight_ tintedSun_

// A sky that is only a picture costs a surface nothing.
#ifdef SKY_LIGHT
vec3 skyAround_(vec3 direction, float roughness) {
  return uAmbient + readMirror_(uAtlas, turnToSky_(direction), roughness) * uSkyLight.z;
}

// A sky that gives no light has baked nothing.
vec2 tableAt_(Surface_ s) {
  if (uSkyLight.z == 0.0) return vec2(1.0, 0.0);
  return readTile_(uAtlas, TABLE_, vec2(sqrt(min(abs(dot(s.normal, s.view)), 1.0)), s.roughness)).xy;
}

// The share of the light from all around that a dielectric does not reflect.
#define entering_ enteringFromSky_
float enteringFromSky_(Surface_ s) {
  return 1.0 - s.specular * dot(tableAt_(s), vec2(max(s.reflectance.r, max(s.reflectance.g, s.reflectance.b)), 1.0));
}

// The split sum. For a metal, the light that bounces more than once among the facets is put back (Fdez-Agüera 2019).
vec3 skyLit_(Surface_ s) {
  vec2 table = tableAt_(s);
  vec3 metal = s.color * table.x + table.y;
  vec3 lost = mix(s.color, vec3(1.0), 1.0 / 21.0) * (1.0 - table.x - table.y);
  vec3 mirrored = mix(s.specular * (s.reflectance * table.x + table.y), metal, s.metallic);
  vec3 scattered = mix(s.color * s.diffuse * entering_(s), metal * lost / (1.0 - lost), s.metallic);
  // A rough surface's lobe leans from the mirror's direction towards its normal (Lagarde and de Rousiers 2014).
  vec3 lobe = mix(reflect(-s.view, s.normal), s.normal, s.roughness * s.roughness * s.roughness * s.roughness);
  vec3 light = mirrored * readMirror_(uAtlas, turnToSky_(lobe), s.roughness)
    + scattered * readTile_(uAtlas, ROUGHEST_, toSquare_(turnToSky_(s.normal))).rgb;
  return indirect_(s) + light * uSkyLight.z * s.occlusion;
}

#undef surroundings_
#define surroundings_ skyAround_
#undef indirect_
#define indirect_ skyLit_
#endif
#endif
