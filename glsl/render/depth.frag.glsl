vec4 alphaTest_(vec4 color) {
#ifdef ALPHA_BLEND
  if (color.a < 0.5) discard;
#endif
  return vec4(0.0);
}
#undef output_
#define output_ alphaTest_
