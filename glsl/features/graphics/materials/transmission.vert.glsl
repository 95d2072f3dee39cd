flat out float vStretch_;

void vertex(inout Vertex v) {
  vStretch_ = pow(abs(determinant(iAxes)), 1.0 / 3.0);
}
