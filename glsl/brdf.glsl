// The metallic-roughness model of glTF 2.0, appendix B. `alpha2` is the fourth power of perceptual roughness.

const float PI_ = 3.14159265359;
// Head-on reflectance at an index of refraction of 1.5, which suits most dielectrics.
const float DIELECTRIC_F0_ = 0.04;
// Below this, a light with no size makes a highlight that falls between pixels (Lagarde and de Rousiers 2014).
const float MIN_ROUGHNESS_ = 0.045;

// Walter et al. 2007, "Microfacet Models for Refraction through Rough Surfaces".
float distributionGgx_(float NoH, float alpha2) {
  float d = NoH * NoH * (alpha2 - 1.0) + 1.0;
  return alpha2 / (PI_ * d * d);
}

// Heitz 2014, "Understanding the Masking-Shadowing Function": height-correlated Smith, over 4 NoL NoV.
float visibilitySmith_(float NoL, float NoV, float alpha2) {
  float lit = NoV * sqrt(NoL * NoL * (1.0 - alpha2) + alpha2);
  float seen = NoL * sqrt(NoV * NoV * (1.0 - alpha2) + alpha2);
  return 0.5 / max(lit + seen, 1e-6);
}

// Schlick 1994, "An Inexpensive BRDF Model for Physically-based Rendering": how far reflectance has risen towards 1.
float fresnelWeight_(float VoH) {
  float m = 1.0 - VoH;
  return m * m * m * m * m;
}

// The radiance towards `v` for each unit of illuminance from `l`.
vec3 reflectLight_(vec3 n, vec3 v, vec3 l, vec3 color, float metallic, float roughness) {
  vec3 sum = l + v;
  vec3 h = sum * inversesqrt(max(dot(sum, sum), 1e-12));
  float NoL = clamp(dot(n, l), 0.0, 1.0);
  float alpha = max(roughness, MIN_ROUGHNESS_);
  float alpha2 = alpha * alpha * alpha * alpha;
  float specular = distributionGgx_(clamp(dot(n, h), 0.0, 1.0), alpha2) * visibilitySmith_(NoL, abs(dot(n, v)), alpha2);
  float weight = fresnelWeight_(clamp(dot(v, h), 0.0, 1.0));

  vec3 dielectric = mix(color / PI_, vec3(specular), mix(DIELECTRIC_F0_, 1.0, weight));
  vec3 metal = specular * mix(color, vec3(1.0), weight);
  return mix(dielectric, metal, metallic) * NoL;
}
