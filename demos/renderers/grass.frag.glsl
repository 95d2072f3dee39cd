in vec3 vColor;

void main() {
  writePixel(vColor, 1.0);
}
