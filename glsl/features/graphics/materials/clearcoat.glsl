// KHR_materials_clearcoat: a thin dielectric layer, which attenuates the base layer by the light that it reflects.
vec3 coatNormal;
float coatRoughness, coatWeight;

void surface(inout Surface s) {
  coatNormal = has.normalMap ? bend(s, maps.normalMap, uvs.normalMap, params.normalScale) : s.facing;
  coatRoughness = params.roughness * maps.roughnessMap.g;
  coatWeight = params.factor * maps.map.r * mix(0.04, 1.0, fresnelWeight_(abs(dot(coatNormal, s.view))));
  s.emissive *= 1.0 - coatWeight;
}

vec3 direct(Surface s, vec3 l, vec3 below) {
  float weight;
  return mix(below, vec3(specularLobe_(coatNormal, s.view, l, coatRoughness, weight)), coatWeight);
}

vec3 indirect(Surface s, vec3 below) {
  return mix(below, surroundings(reflect(-s.view, coatNormal), coatRoughness) * s.occlusion, coatWeight);
}
