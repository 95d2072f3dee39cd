flat in vec4 vColor;
in vec3 vLoop;

void main() {
  float ring = clamp(1.0 - abs(length(vLoop.xy) - vLoop.z), 0.0, 1.0);
  writePixel(vColor.rgb, vColor.a * ring);
}
