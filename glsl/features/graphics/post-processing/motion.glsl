#include "velocity.glsl"
// By slot, three rows: how far back a point was as the shutter opened. Slot 0 has that of the world around the camera.
uniform highp sampler2D uMotion;

vec3 motionOf_(uint slot, vec4 point) {
  return point * mat3x4(SLOT_(uMotion, 3, slot, 0), SLOT_(uMotion, 3, slot, 1), SLOT_(uMotion, 3, slot, 2));
}

vec4 streakOf_(vec4 now, vec4 before) {
  return vec4(packStreak_((now.xy / now.w - before.xy / max(before.w, 1e-6)) * uViewport * 0.25), 0.0, 1.0);
}
