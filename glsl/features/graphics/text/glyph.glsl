// Returns the color of a glyph at an atlas position, in texels. lib/features/graphics/text/glyph-quads.ts defines
// `sdfParams`, and `texels` is the number of texels per pixel. The distance fields are as in Green 2007, "Improved
// Alpha-Tested Magnification".
vec4 glyphAt(sampler2D atlas, vec2 position, vec3 sdfParams, float texels, vec4 color) {
  vec4 texel = textureLod(atlas, position / vec2(textureSize(atlas, 0)), 0.0);
  if (sdfParams.x == 0.0) return vec4(texel.rgb / max(texel.a, 1e-3), texel.a * color.a);
  // The glyph's edge is at an alpha of 0.75.
  float inside = (texel.a - 0.75) * sdfParams.x + sdfParams.y;
  // The distance field ends at the margin, so the edge is never wider than the margin.
  float edge = min(max(sdfParams.z, 1.2 * texels), 1.5 * sdfParams.x - 2.0 * sdfParams.y);
  float coverage = clamp(inside / edge + 0.5, 0.0, 1.0);
  return vec4(color.rgb, color.a * (sdfParams.z > 0.0 ? smoothstep(0.0, 1.0, coverage) : coverage));
}
