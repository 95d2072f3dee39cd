// Two swells that cross, and die away before the ring of large triangles that reaches the horizon.
void vertex(inout Vertex v) {
  vec2 at = v.position.xz;
  float swell = sin(dot(at, vec2(0.42, 0.23)) + 1.1 * uTime) + sin(dot(at, vec2(-0.19, 0.51)) + 0.8 * uTime);
  v.position.y += params.height * swell * step(length(at), 400.0);
}
