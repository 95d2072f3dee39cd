flat in vec4 vStartColor;
flat in vec4 vEndColor;
in vec2 vOffset;
flat in vec4 vShape;

void main() {
  vec2 offset = vOffset * gl_FragCoord.w;
  float beyond = max(-offset.x, offset.x - vShape.x);
  // Round caps, which also join one segment to the next. The rasterizer produces the edges along the sides.
  if (beyond > 0.0 && length(vec2(beyond, offset.y)) > max(offset.x < 0.0 ? vShape.y : vShape.z, 0.71)) discard;
  // The color is interpolated in world space, not screen space, and each cap has the color of its end.
  float t = clamp(offset.x / max(vShape.x, 1e-4), 0.0, 1.0);
  vec4 color = mix(vStartColor, vEndColor, t * vShape.w / mix(1.0, vShape.w, t));
  writePixel(color.rgb, color.a);
}
