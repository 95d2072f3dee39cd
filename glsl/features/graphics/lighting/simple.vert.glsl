// Sums the point and spot lights at each vertex.
#if defined(LIT) && !defined(SCREEN)
#include "eye-relative-position.glsl"
layout(std140) uniform VertexLights {
  vec4 uVertexLights[3 * MAX_VERTEX_LIGHTS]; // the same layout as the light texels of clustered lighting
};

#include "simple-varyings.glsl"

// A vertex represents the meter or two around it, so a light that passes close must not flare.
const float SOFTNESS_ = 1.5;

void addPunctualLight_(vec3 position, vec4 lightPosition, vec4 color, vec4 cone, inout vec3 sum, inout vec4 directionSum) {
  vec3 offset = lightPosition.xyz - position;
  float squared = max(dot(offset, offset), 1e-4), rangeRatio2 = squared * lightPosition.w;
  vec4 l = vec4(offset * inversesqrt(squared), 1.0);
  float ramp = clamp(dot(cone, l), 0.0, 1.0);
  vec3 lux = color.rgb * (max(1.0 - rangeRatio2 * rangeRatio2, 0.0) * ramp * ramp / max(squared, SOFTNESS_));
  sum += lux;
  directionSum += l * (lux.r + lux.g + lux.b);
}

void passLight_() {
  afterPosition_();
  vec3 position = EYE_RELATIVE_, sum = vec3(0.0);
  vec4 directionSum = vec4(0.0, 0.0, 0.0, 1e-9);
  // Unrolled, since a software rasterizer gathers a dynamically indexed array one lane at a time.
#define ADD_LIGHT_(i) addPunctualLight_(position, uVertexLights[3 * i], uVertexLights[3 * i + 1], uVertexLights[3 * i + 2], sum, directionSum);
  ADD_LIGHT_(0) ADD_LIGHT_(1) ADD_LIGHT_(2) ADD_LIGHT_(3)
  vPunctualLight_ = sum * 0.31831;
  vPunctualDirection_ = directionSum.xyz / directionSum.w;
#if MAPS <= 2
  vSunDirection_ = uLights[0].xyz;
  vSunlight_ = uLights[1].rgb * 0.31831;
  vAmbient_ = uAmbient;
#endif
}
#undef afterPosition_
#define afterPosition_ passLight_
#endif
