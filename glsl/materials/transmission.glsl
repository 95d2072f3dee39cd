// KHR_materials_transmission and KHR_materials_volume, from a picture of what was drawn before.
uniform highp sampler2D uBackdrop;
flat in float vStretch_;
float passing, thickness;

void surface(inout Surface s) {
  passing = s.diffuse * params.factor * maps.map.r;
  thickness = params.thickness * maps.thicknessMap.g * vStretch_;
  s.diffuse -= passing;
}

vec3 indirect(Surface s, vec3 below) {
  vec3 exit = s.position + unit_(refract(-s.view, s.normal, 1.0 / params.ior)) * thickness;
  // What does not bend light cannot blur it.
  float blur = log2(uViewport.x) * s.roughness * clamp(params.ior * 2.0 - 2.0, 0.0, 1.0);
  vec3 behind = textureLod(uBackdrop, screenOf_(exit), blur).rgb;
  vec3 kept = pow(max(params.attenuationColor, 1e-6), vec3(thickness / params.attenuationDistance));
  // What the surface reflects of ambient light is otherwise counted in its matte colour, which this replaces.
  return below + mix(uAmbient, behind * kept * s.color, entering_(s)) * passing * (1.0 - s.metallic);
}
