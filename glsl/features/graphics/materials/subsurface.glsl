// Up to half of the matte light comes out elsewhere: wrapped round to the dark side, and on through thin parts.
vec3 scattered;

void surface(inout Surface s) {
  float share = 0.5 * s.diffuse * params.factor * maps.map.r;
  s.diffuse -= share;
  scattered = share * (1.0 - s.metallic) * s.color * params.color;
}

vec3 direct(Surface s, vec3 l, vec3 below) {
  // Over the sphere of normals, the wrapped cosine sums to what the plain one does.
  float NoL = dot(s.normal, l);
  float through = pow(max(dot(-l, s.view), 0.0), 4.0) * clamp(0.5 - NoL, 0.0, 1.0);
  return below + scattered / PI_ * ((NoL + 1.0) / 4.0 + through);
}

vec3 indirect(Surface s, vec3 below) {
  vec3 around = mix(surroundings(s.normal, 1.0), surroundings(-s.normal, 1.0), 0.25);
  return below + scattered * s.occlusion * mix(uAmbient, around, entering_(s));
}

// Shadows are looked up nearer the light, or the dark side would be in the thing's own.
vec3 sunBelow_(Surface s, float depth) {
  return sunlight_(s, depth + params.depth);
}
#undef sunlight_
#define sunlight_ sunBelow_

float lampBelow_(Surface s, vec3 offset, float kind) {
  return lamplight_(s, offset * max(1.0 - params.depth / length(offset), 0.1), kind);
}
#undef lamplight_
#define lamplight_ lampBelow_
