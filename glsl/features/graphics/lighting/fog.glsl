#define FOG
#include "fog-opacity.glsl"
#if defined(MAX_VERTEX_LIGHTS) && !defined(SCREEN)
in vec4 vFog_; // the fog's color and opacity
#elif defined(MESH) && defined(DETAILED)
#define vFog_ vec4(uFogColor, fogOpacity_(vPosition))
#else
#ifndef SCREEN
in
#endif
vec3 vEyeRelative_; // relative to the eye
#define vFog_ vec4(uFogColor, fogOpacity_(vEyeRelative_))
#endif
bool isSky_ = false;
bool isAdditive_ = false; // true for additive blending, where the destination is already fogged

vec4 fogged_(vec4 color) {
  vec4 fog = vFog_;
#ifdef SCREEN
#ifdef MAX_VERTEX_LIGHTS
  if (isSky_) fog = vec4(0.0);
#endif
  // Fog with no height falloff would hide the whole sky.
  if (isSky_ && (uFogShape.y > 0.0 || uFogShape.z == 0.0)) fog.a = 0.0;
#endif
  return output_(vec4(mix(color.rgb, isAdditive_ ? vec3(0.0) : fog.rgb, fog.a), color.a));
}
#undef output_
#define output_ fogged_
