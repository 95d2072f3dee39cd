// A specular color over a diffuse color, as in KHR_materials_pbrSpecularGlossiness. The map's alpha is glossiness.
void surface(inout Surface s) {
  vec4 texel = maps.colorMap;
  s.reflectance = min(params.color * texel.rgb, 1.0);
  s.roughness = 1.0 - (1.0 - s.roughness) * texel.a;
  s.metallic = 0.0;
}

// Sky lighting already accounts for the specular color. Ambient light assumes a dielectric, so it is corrected here.
vec3 indirect(Surface s, vec3 below) {
  vec3 extraReflectance = max(s.reflectance - 0.04, 0.0);
  return below + uAmbient * s.occlusion * (extraReflectance - s.color * max(extraReflectance.r, max(extraReflectance.g, extraReflectance.b)));
}
