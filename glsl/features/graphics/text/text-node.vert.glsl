// One draw call has the glyphs of many texts, so each glyph names its own node.
uniform highp sampler2D uNodeRecords; // the scene's record table, since uRecords holds the glyphs

// Replaces the transform that loadInstance_() has loaded with a node's, and applies that node's tint and opacity.
void loadTextNode_(uint slot) {
  slot_ = slot;
  vec4 x = SLOT_(uMatrices, 3, slot, 0);
  vec4 y = SLOT_(uMatrices, 3, slot, 1);
  vec4 z = SLOT_(uMatrices, 3, slot, 2);
  iAxes = transpose(mat3(x.xyz, y.xyz, z.xyz));
  anchor_ = vec3(x.w, y.w, z.w);
  iOrigin = anchor_ - uEyeOffset;

  uint record = uint(SLOT_(uInstanceState, 1, slot, 0).y);
  vec4 tint = record > 0u ? ITEM_(uNodeRecords, record) : vec4(1.0);
  iColor.rgb *= tint.rgb;
  vCoverage_.y *= tint.a;
}
