#include "surface.glsl"

void main() {
  vec4 color = baseColor();
  writePixel(color.rgb, color.a);
}
