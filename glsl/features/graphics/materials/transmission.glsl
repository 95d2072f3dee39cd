// KHR_materials_transmission and KHR_materials_volume, using a copy of the color buffer drawn so far.
uniform highp sampler2D uBackdrop;
flat in float vModelScale_;
float transmitted, thickness, transparency = 0.0;

void surface(inout Surface s) {
  transmitted = s.diffuse * params.factor * maps.map.r;
  thickness = params.thickness * maps.thicknessMap.g * vModelScale_;
  s.diffuse -= transmitted;
}

vec3 indirect(Surface s, vec3 below) {
  vec3 exit = s.position + unit_(refract(-s.view, s.normal, 1.0 / params.ior)) * thickness;
  // A material that does not refract light cannot blur it.
  float blur = log2(uViewport.x) * s.roughness * clamp(params.ior * 2.0 - 2.0, 0.0, 1.0);
  vec4 behind = textureLod(uBackdrop, screenUvOf_(exit), blur);
  vec3 attenuation = pow(max(params.attenuationColor, 1e-6), vec3(thickness / params.attenuationDistance));
  float entering = dielectricTransmittance_(s), weight = transmitted * (1.0 - s.metallic);
  transparency = (1.0 - behind.a) * dot(attenuation * s.color, vec3(1.0 / 3.0)) * entering * weight;
  // Reflected ambient light is normally included in the diffuse term, which this replaces.
  return below + mix(uAmbient, behind.rgb * attenuation * s.color, entering) * weight;
}

// A camera with no background has nothing behind its glass, so the glass stays transparent to the image underneath.
vec4 applyTransparency_(vec4 color) {
  return output_(vec4(color.rgb, color.a * clamp(max(color.r, max(color.g, color.b)), 1.0 - transparency, 1.0)));
}
#undef output_
#define output_ applyTransparency_
