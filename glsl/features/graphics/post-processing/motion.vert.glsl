#include "../pipeline/unproject.glsl"
#include "motion.glsl"
out vec4 vNow_, vBefore_;

void passMotion_() {
  vec3 p = unproject_(gl_Position);
  vNow_ = uViewProjection * vec4(p, 1.0);
  p += motionOf_(slot_, vec4(p + uEyeOffset, 1.0));
  vBefore_ = uViewProjection * vec4(p + motionOf_(0u, vec4(p, 1.0)), 1.0);
}
#undef afterPosition_
#define afterPosition_ passMotion_
