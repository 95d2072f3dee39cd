// Tells the fragment shader where it is, whatever renderer has placed it. With simple lighting, it works the fog out itself.
#include "placed.glsl"
#ifdef FEW_LAMPS
#include "fog-share.glsl"
out vec4 vFog_;
#elif !(defined(MESH) && defined(DETAILED))
out vec3 vPlace_;
#endif

void passPlace_() {
  placed_();
#ifdef FEW_LAMPS
  vFog_ = vec4(uFogColor, fogOver_(PLACE_));
#elif !(defined(MESH) && defined(DETAILED))
  vPlace_ = PLACE_;
#endif
}
#undef placed_
#define placed_ passPlace_
