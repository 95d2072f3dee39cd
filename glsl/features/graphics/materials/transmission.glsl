// KHR_materials_transmission and KHR_materials_volume, from a picture of what was drawn before.
uniform highp sampler2D uBackdrop;
flat in float vStretch_;
float passing, thickness, open = 0.0;

void surface(inout Surface s) {
  passing = s.diffuse * params.factor * maps.map.r;
  thickness = params.thickness * maps.thicknessMap.g * vStretch_;
  s.diffuse -= passing;
}

vec3 indirect(Surface s, vec3 below) {
  vec3 exit = s.position + unit_(refract(-s.view, s.normal, 1.0 / params.ior)) * thickness;
  // What does not bend light cannot blur it.
  float blur = log2(uViewport.x) * s.roughness * clamp(params.ior * 2.0 - 2.0, 0.0, 1.0);
  vec4 behind = textureLod(uBackdrop, screenOf_(exit), blur);
  vec3 kept = pow(max(params.attenuationColor, 1e-6), vec3(thickness / params.attenuationDistance));
  float entering = entering_(s), share = passing * (1.0 - s.metallic);
  open = (1.0 - behind.a) * dot(kept * s.color, vec3(1.0 / 3.0)) * entering * share;
  // What the surface reflects of ambient light is otherwise counted in its matte colour, which this replaces.
  return below + mix(uAmbient, behind.rgb * kept * s.color, entering) * share;
}

// A camera with no background has nothing behind its glass, so that is left open for the picture that it goes over.
vec4 leaveOpen_(vec4 color) {
  return output_(vec4(color.rgb, color.a * clamp(max(color.r, max(color.g, color.b)), 1.0 - open, 1.0)));
}
#undef output_
#define output_ leaveOpen_
