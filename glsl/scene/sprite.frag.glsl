uniform sampler2D colorMap;

in vec2 vUv;
flat in vec4 vRegion;
flat in vec4 vColor;

void main() {
  // Clamping to half a texel inside the region keeps filtering from bleeding in neighboring frames.
  vec2 inset = 0.5 / vec2(textureSize(colorMap, 0));
  vec2 uv = min(max(vUv, vRegion.xy + inset), vRegion.zw - inset);
  vec4 color = vColor * texture(colorMap, uv);
  writePixel(color.rgb, color.a);
}
