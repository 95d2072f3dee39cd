// A highlight of any colour over a matte one, as in KHR_materials_pbrSpecularGlossiness. The map's alpha is glossiness.
void surface(inout Surface s) {
  vec4 texel = maps.colorMap;
  s.reflectance = min(params.color * texel.rgb, 1.0);
  s.roughness = 1.0 - (1.0 - s.roughness) * texel.a;
  s.metallic = 0.0;
}

// A sky allows for the highlight's colour by itself. Ambient light knows only of a dielectric's.
vec3 indirect(Surface s, vec3 below) {
  vec3 more = max(s.reflectance - 0.04, 0.0);
  return below + uAmbient * s.occlusion * (more - s.color * max(more.r, max(more.g, more.b)));
}
