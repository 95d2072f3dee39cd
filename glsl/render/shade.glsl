// This source is prepended to the fragment shader of a user's lit renderer.
vec3 shade(vec3 color, vec3 position, vec3 normal, float roughness, float metallic) {
  Surface_ s = surfaceAt_(color, position, unit_(normal), roughness, metallic);
  afterMaps_(s);
  return shade_(s);
}
