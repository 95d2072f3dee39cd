// Where there is no mesh, only the camera's rotation causes motion.
#include "motion.glsl"

vec4 apply(vec4 unused) {
  vec4 ray = vec4(positionAt(vUv, 1.0), 0.0), before = vec4(ray.xyz + motionOf_(0u, ray), 0.0);
  return uOrthographic > 0.0 ? vec4(packVelocity_(vec2(0.0)), 0.0, 1.0) : velocityOf_(uViewProjection * ray, uViewProjection * before);
}
