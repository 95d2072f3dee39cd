// Tells the fragment shader where it is, whatever renderer has placed it.
#include "../passes/unproject.glsl"
out vec3 vPlace_;

void passPlace_() {
  placed_();
  vPlace_ = unproject_(gl_Position);
}
#undef placed_
#define placed_ passPlace_
