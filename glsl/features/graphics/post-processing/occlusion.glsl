#ifdef LIT
uniform highp sampler2D uOcclusion;

// The occlusion was computed for the opaque meshes, so it does not apply to transparent objects in front of them.
void occlude_(inout Surface_ s) {
  afterMaps_(s);
  bool applies = vCoverage_.x >= 0.0 && vCoverage_.y == 1.0;
  if (applies) s.occlusion *= textureLod(uOcclusion, screenUvOf_(s.position), 0.0).r;
}
#undef afterMaps_
#define afterMaps_ occlude_
#endif
