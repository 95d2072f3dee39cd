// The colour of a glyph at a place in its atlas, in texels. `ink` is laid out by lib/features/graphics/text/glyph-quads.ts, and `texels` is how many
// of them one pixel spans. Distance fields are as in Green, "Improved Alpha-Tested Magnification", 2007.
vec4 glyphAt(sampler2D atlas, vec2 place, vec3 ink, float texels, vec4 color) {
  vec4 texel = textureLod(atlas, place / vec2(textureSize(atlas, 0)), 0.0);
  if (ink.x == 0.0) return vec4(texel.rgb / max(texel.a, 1e-3), texel.a * color.a);
  // The outline is at three quarters.
  float inside = (texel.a - 0.75) * ink.x + ink.y;
  // Beyond the margin there is no field, so the edge is never wider than that.
  float edge = min(max(ink.z, 1.2 * texels), 1.5 * ink.x - 2.0 * ink.y);
  float cover = clamp(inside / edge + 0.5, 0.0, 1.0);
  return vec4(color.rgb, color.a * (ink.z > 0.0 ? smoothstep(0.0, 1.0, cover) : cover));
}
