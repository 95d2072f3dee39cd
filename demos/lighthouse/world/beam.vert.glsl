out float vReach;
out vec3 vOutward; // a normal would not turn evenly across triangles as thin as these

void vertex(inout Vertex v) {
  vReach = 0.5 - v.position.y;
  vOutward = iAxes * vec3(v.position.x, 0.0, v.position.z);
}
