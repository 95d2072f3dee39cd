flat out float vModelScale_;

void vertex(inout Vertex v) {
  vModelScale_ = pow(abs(determinant(iAxes)), 1.0 / 3.0);
}
