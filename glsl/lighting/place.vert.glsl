// Tells the fragment shader where it is, whatever renderer has placed it. With simple lighting, it works the fog out itself.
#include "../passes/unproject.glsl"
#ifdef FEW_LAMPS
#include "fog-share.glsl"
out vec4 vFog_;
#else
out vec3 vPlace_;
#endif

void passPlace_() {
  placed_();
#ifdef FEW_LAMPS
  vFog_ = vec4(uFogColor, fogOver_(unproject_(gl_Position)));
#else
  vPlace_ = unproject_(gl_Position);
#endif
}
#undef placed_
#define placed_ passPlace_
