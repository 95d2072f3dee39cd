// Passes the position to the fragment shader, for any renderer. With simple lighting, computes the fog per vertex.
#include "eye-relative-position.glsl"
#ifdef MAX_VERTEX_LIGHTS
#include "fog-opacity.glsl"
out vec4 vFog_;
#elif !(defined(MESH) && defined(DETAILED))
out vec3 vEyeRelative_;
#endif

void passPosition_() {
  afterPosition_();
#ifdef MAX_VERTEX_LIGHTS
  vFog_ = vec4(uFogColor, fogOpacity_(EYE_RELATIVE_));
#elif !(defined(MESH) && defined(DETAILED))
  vEyeRelative_ = EYE_RELATIVE_;
#endif
}
#undef afterPosition_
#define afterPosition_ passPosition_
