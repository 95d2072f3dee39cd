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
  float shadowing = NoV * sqrt(NoL * NoL * (1.0 - alpha2) + alpha2);
  float masking = NoL * sqrt(NoV * NoV * (1.0 - alpha2) + alpha2);
  return 0.5 / max(shadowing + masking, 1e-6);
}

// Schlick 1994, "An Inexpensive BRDF Model for Physically-based Rendering": the weight that blends reflectance to 1.
float fresnelWeight_(float VoH) {
  float m = max(1.0 - VoH, 0.0);
  return m * m * m * m * m;
}

// Returns the specular lobe without its Fresnel term, per unit of illuminance perpendicular to the light direction `l`.
float specularLobe_(vec3 n, vec3 v, vec3 l, float roughness, out float weight) {
  vec3 h = unit_(l + v);
  float NoL = max(dot(n, l), 0.0);
  float alpha = max(roughness, MIN_ROUGHNESS_);
  alpha *= alpha;
  alpha *= alpha;
  weight = fresnelWeight_(dot(v, h));
  return distributionGgx_(min(dot(n, h), 1.0), alpha) * visibilitySmith_(NoL, abs(dot(n, v)), alpha) * NoL;
}

// Returns the radiance toward the eye, per unit of illuminance. Reflectance is weighted as in KHR_materials_specular.
vec3 evaluateBrdf_(Surface_ s, vec3 l) {
  float weight;
  float lobe = specularLobe_(s.normal, s.view, l, s.roughness, weight);
  vec3 fresnel = s.specular * mix(s.reflectance, vec3(1.0), weight);
  float lambert = s.diffuse * (1.0 - max(fresnel.r, max(fresnel.g, fresnel.b))) * max(dot(s.normal, l), 0.0) / PI_;
  // Multiple-scattering compensation (Turquin 2019): a rough metal would lose the light that bounces more than once
  // among its microfacets, so that light is added back and tinted again. This fits 1 / albedo to within about a tenth.
  float r = s.roughness;
  vec3 metal = lobe * (1.0 + s.color * r * r * (0.35 + 1.6 * r * r * r * abs(dot(s.normal, s.view))));
  return mix(s.color * lambert + lobe * fresnel, metal * mix(s.color, vec3(1.0), weight), s.metallic);
}
