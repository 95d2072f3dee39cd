// KHR_materials_sheen: the distribution of Estevez and Kulla 2017, with the visibility of Neubelt and Pettineo 2013.
vec3 sheenColor;
float sheenRoughness, sheenAlbedo;

void surface(inout Surface s) {
  sheenColor = params.color * maps.colorMap.rgb;
  sheenRoughness = max(params.roughness * maps.roughnessMap.a, 0.07);
  // A fit to the lobe's integral over the hemisphere.
  sheenAlbedo = min((0.26 + 0.3 / sheenRoughness) * exp(-1.37 * abs(dot(s.normal, s.view)) / sheenRoughness), 1.0);
}

vec3 attenuateBase(vec3 below) {
  return below * (1.0 - max(sheenColor.r, max(sheenColor.g, sheenColor.b)) * sheenAlbedo);
}

vec3 direct(Surface s, vec3 l, vec3 below) {
  float NoL = max(dot(s.normal, l), 0.0), NoV = abs(dot(s.normal, s.view)), NoH = dot(s.normal, unit_(l + s.view));
  float power = 1.0 / (sheenRoughness * sheenRoughness);
  float distribution = (2.0 + power) * pow(max(1.0 - NoH * NoH, 1e-6), 0.5 * power) / (2.0 * PI_);
  return attenuateBase(below) + sheenColor * distribution * NoL / max(4.0 * (NoL + NoV - NoL * NoV), 1e-3);
}

vec3 indirect(Surface s, vec3 below) {
  return attenuateBase(below) + sheenColor * sheenAlbedo * surroundings(s.normal, 1.0) * s.occlusion;
}
