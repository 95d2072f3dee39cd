// Sums the lamps at each vertex.
#if defined(LIT) && !defined(SCREEN)
#include "placed.glsl"
layout(std140) uniform SimpleLamps {
  vec4 uFew[3 * FEW_LAMPS]; // as the texels of uLamps
};

#include "simple-varyings.glsl"

// A vertex stands for the metre or two around it, so a lamp that passes close must not flare.
const float SOFTNESS_ = 1.5;

void addLamp_(vec3 position, vec4 place, vec4 color, vec4 cone, inout vec3 sum, inout vec4 towards) {
  vec3 offset = place.xyz - position;
  float squared = max(dot(offset, offset), 1e-4), along = squared * place.w;
  vec4 l = vec4(offset * inversesqrt(squared), 1.0);
  float ramp = clamp(dot(cone, l), 0.0, 1.0);
  vec3 lux = color.rgb * (max(1.0 - along * along, 0.0) * ramp * ramp / max(squared, SOFTNESS_));
  sum += lux;
  towards += l * (lux.r + lux.g + lux.b);
}

void passLight_() {
  placed_();
  vec3 position = PLACE_, sum = vec3(0.0);
  vec4 towards = vec4(0.0, 0.0, 0.0, 1e-9);
  // Written out, since a software rasteriser gathers lane by lane whatever has a variable for an index.
#define FEW_(i) addLamp_(position, uFew[3 * i], uFew[3 * i + 1], uFew[3 * i + 2], sum, towards);
  FEW_(0) FEW_(1) FEW_(2) FEW_(3)
  vLamps_ = sum * 0.31831;
  vLampward_ = towards.xyz / towards.w;
#if MAPS <= 2
  vSunward_ = uLights[0].xyz;
  vSunlight_ = uLights[1].rgb * 0.31831;
  vAmbient_ = uAmbient;
#endif
}
#undef placed_
#define placed_ passLight_
#endif
