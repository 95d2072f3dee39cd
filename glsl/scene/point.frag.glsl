in vec2 vPlace;
flat in float vRadius;
flat in vec4 vColor;

void main() {
  if (length(vPlace) > vRadius) discard;
  writePixel(vColor.rgb, vColor.a);
}
