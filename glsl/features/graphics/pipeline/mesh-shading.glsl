// Appended to a mesh shading's source. Its result replaces the lighting, and is written unchanged.
vec4 written_;

vec3 captureSurface_(Surface s) {
  written_ = write_0(s);
  return vec3(0.0);
}
#undef shade_
#define shade_ captureSurface_
#undef output_
#define output_(color) written_
