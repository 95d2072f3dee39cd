// What is put in front of the fragment shader of a renderer that is lit.
#include "pixel.glsl"
#include "shade.glsl"
