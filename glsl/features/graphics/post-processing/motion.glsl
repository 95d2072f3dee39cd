#include "velocity.glsl"
// Three matrix rows per slot, which give a point's offset to where it was when the shutter opened. Slot 0 holds the
// motion of the world relative to the camera.
uniform highp sampler2D uMotion;

vec3 motionOf_(uint slot, vec4 point) {
  return point * mat3x4(SLOT_(uMotion, 3, slot, 0), SLOT_(uMotion, 3, slot, 1), SLOT_(uMotion, 3, slot, 2));
}

vec4 velocityOf_(vec4 now, vec4 before) {
  return vec4(packVelocity_((now.xy / now.w - before.xy / max(before.w, 1e-6)) * uViewport * 0.25), 0.0, 1.0);
}
