// What follows a mesh shading's own text. Its result takes the place of the lighting, and is written as it is.
vec4 written_;

vec3 keep_(Surface s) {
  written_ = write_0(s);
  return vec3(0.0);
}
#undef shade_
#define shade_ keep_
#undef output_
#define output_(color) written_
