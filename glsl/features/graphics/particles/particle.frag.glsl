uniform sampler2D colorMap;
uniform vec4 uBlending; // x: 1 for additive blending

in vec2 vUv;
flat in vec4 vColor;

void main() {
#ifdef COLOR_MAP
  vec4 color = vColor * texture(colorMap, vUv);
#else
  vec2 offset = vUv * 2.0 - 1.0;
  float inside = max(1.0 - dot(offset, offset), 0.0);
  vec4 color = vec4(vColor.rgb, vColor.a * inside * inside);
#endif
#ifdef FOG
  isAdditive_ = uBlending.x > 0.0;
#endif
  writePixel(color.rgb, color.a);
}
