uniform vec4 uSwarm; // x: the radius;  y: the height

// Each firefly wanders about a place that depends only on its index, so no position is stored or uploaded.
void wander_(inout Vertex_ v) {
  float n = float(INSTANCE_INDEX_);
  float angle = n * 2.399963; // the golden angle, which spreads the places evenly
  float radius = uSwarm.x * sqrt(fract(n * 0.754878));
  vec3 home = vec3(radius * cos(angle), uSwarm.y * fract(n * 0.569840), radius * sin(angle));
  float glow = 0.6 + 0.4 * sin(2.0 * uTime + n);
  v.position = v.position * glow + home + 0.3 * sin(uTime * vec3(0.7, 0.5, 0.6) + n * vec3(1.0, 2.0, 3.0));
}
#undef deform_
#define deform_ wander_
