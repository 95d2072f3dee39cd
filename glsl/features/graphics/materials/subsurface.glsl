// Up to half of the diffuse light is scattered: wrapped around to the dark side, and transmitted through thin parts.
vec3 scattered;

void surface(inout Surface s) {
  float fraction = 0.5 * s.diffuse * params.factor * maps.map.r;
  s.diffuse -= fraction;
  scattered = fraction * (1.0 - s.metallic) * s.color * params.color;
}

vec3 direct(Surface s, vec3 l, vec3 below) {
  // Over the sphere of normals, the wrapped cosine has the same integral as the clamped cosine.
  float NoL = dot(s.normal, l);
  float transmitted = pow(max(dot(-l, s.view), 0.0), 4.0) * clamp(0.5 - NoL, 0.0, 1.0);
  return below + scattered / PI_ * ((NoL + 1.0) / 4.0 + transmitted);
}

vec3 indirect(Surface s, vec3 below) {
  vec3 environment = mix(surroundings(s.normal, 1.0), surroundings(-s.normal, 1.0), 0.25);
  return below + scattered * s.occlusion * mix(uAmbient, environment, dielectricTransmittance_(s));
}

// Shadows are sampled nearer to the light, or the dark side would be in the object's own shadow.
vec3 subsurfaceSunlight_(Surface s, float depth) {
  return directionalVisibility_(s, depth + params.depth);
}
#undef directionalVisibility_
#define directionalVisibility_ subsurfaceSunlight_

float subsurfacePunctualShadow_(Surface s, vec3 offset, float kind) {
  return punctualVisibility_(s, offset * max(1.0 - params.depth / length(offset), 0.1), kind);
}
#undef punctualVisibility_
#define punctualVisibility_ subsurfacePunctualShadow_
