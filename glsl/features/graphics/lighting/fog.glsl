#define FOG
#include "fog-share.glsl"
#if defined(FEW_LAMPS) && !defined(SCREEN)
in vec4 vFog_; // its colour, and its share
#elif defined(MESH) && defined(DETAILED)
#define vFog_ vec4(uFogColor, fogOver_(vPosition))
#else
#ifndef SCREEN
in
#endif
vec3 vPlace_; // from the eye
#define vFog_ vec4(uFogColor, fogOver_(vPlace_))
#endif
bool isSky_ = false;
bool isAdded_ = false; // to what is behind it, which has its own fog

vec4 fogged_(vec4 color) {
  vec4 fog = vFog_;
#ifdef SCREEN
#ifdef FEW_LAMPS
  if (isSky_) fog = vec4(0.0);
#endif
  // Fog with no top would hide all of a sky.
  if (isSky_ && (uFogShape.y > 0.0 || uFogShape.z == 0.0)) fog.a = 0.0;
#endif
  return output_(vec4(mix(color.rgb, isAdded_ ? vec3(0.0) : fog.rgb, fog.a), color.a));
}
#undef output_
#define output_ fogged_
