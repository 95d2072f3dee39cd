#ifndef OCTAHEDRON_
#define OCTAHEDRON_
// Octahedral encoding of directions in the unit square, with +Y at the center (Cigolle et al. 2014).
vec2 unfold_(vec2 p) {
  return (1.0 - abs(p.yx)) * (step(0.0, p) * 2.0 - 1.0);
}

vec2 octEncode_(vec3 d) {
  vec2 p = d.xz / max(abs(d.x) + abs(d.y) + abs(d.z), 1e-20);
  return (d.y < 0.0 ? unfold_(p) : p) * 0.5 + 0.5;
}

vec3 octDecode_(vec2 square) {
  vec2 p = square * 2.0 - 1.0;
  float y = 1.0 - abs(p.x) - abs(p.y);
  if (y < 0.0) p = unfold_(p);
  return normalize(vec3(p.x, y, p.y));
}
#endif
