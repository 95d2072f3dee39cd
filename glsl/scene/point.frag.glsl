in vec2 vOffset;
flat in float vRadius;
flat in vec4 vColor;

void main() {
  if (length(vOffset) > vRadius) discard;
  writePixel(vColor.rgb, vColor.a);
}
