#include "glyph.glsl"

uniform sampler2D colorMap;

in vec2 vPlace;
flat in vec4 vRegion;
flat in vec3 vInk;
flat in vec4 vColor;

void main() {
  // At a distance or a grazing angle a pixel spans many texels, so take four samples on a rotated grid.
  mat2 pixel = mat2(dFdx(vPlace), dFdy(vPlace));
  float texels = 0.25 * (length(pixel[0]) + length(pixel[1]));
  vec2 offset = vec2(0.125, 0.375);
  vec4 sum = vec4(0.0);
  for (int i = 0; i < 4; i++) {
    vec4 color = glyphAt(colorMap, clamp(vPlace + pixel * offset, vRegion.xy, vRegion.zw), vInk, texels, vColor);
    sum += vec4(color.rgb * color.a, color.a);
    offset = vec2(offset.y, -offset.x);
  }
  writePixel(sum.rgb / max(sum.a, 1e-4), 0.25 * sum.a);
}
