out vec3 vOwn;

void vertex(inout Vertex v) {
  vOwn = v.position;
  v.position += v.normal * params.swell * sin(12.0 * v.position.y - 3.0 * uTime);
}
