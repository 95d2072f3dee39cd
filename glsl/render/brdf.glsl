// The metallic-roughness model of glTF 2.0, appendix B. `alpha2` is the fourth power of perceptual roughness.

const float PI_ = 3.14159265359;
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
  float m = max(1.0 - VoH, 0.0);
  return m * m * m * m * m;
}

// A surface's highlight, before its Fresnel term: per unit of illuminance across the light from `l`.
float highlight_(vec3 n, vec3 v, vec3 l, float roughness, out float weight) {
  vec3 h = unit_(l + v);
  float NoL = max(dot(n, l), 0.0);
  float alpha = max(roughness, MIN_ROUGHNESS_);
  alpha *= alpha;
  alpha *= alpha;
  weight = fresnelWeight_(dot(v, h));
  return distributionGgx_(min(dot(n, h), 1.0), alpha) * visibilitySmith_(NoL, abs(dot(n, v)), alpha) * NoL;
}

// The radiance towards the eye, likewise. Reflectance is weighed as in KHR_materials_specular.
vec3 reflectLight_(Surface_ s, vec3 l) {
  float weight;
  float shine = highlight_(s.normal, s.view, l, s.roughness, weight);
  vec3 fresnel = s.specular * mix(s.reflectance, vec3(1.0), weight);
  float matte = s.diffuse * (1.0 - max(fresnel.r, max(fresnel.g, fresnel.b))) * max(dot(s.normal, l), 0.0) / PI_;
  // A rough metal would lose the light that bounces more than once among its facets, so that is put back, tinted again
  // (Turquin 2019). This fits 1 / albedo to within about a tenth.
  float r = s.roughness;
  vec3 metal = shine * (1.0 + s.color * r * r * (0.35 + 1.6 * r * r * r * abs(dot(s.normal, s.view))));
  return mix(s.color * matte + shine * fresnel, metal * mix(s.color, vec3(1.0), weight), s.metallic);
}
