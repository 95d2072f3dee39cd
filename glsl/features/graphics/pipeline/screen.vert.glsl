#include "../../../render/frame.glsl"

uniform vec4 uRange; // z: the share of the viewport, at its foot, that is left out

out vec2 vUv;
out vec3 vRay_; // from the eye, and not of length 1
flat out vec3 vCoverage_;

void main() {
  // One triangle that covers the viewport, as far away as can be.
  vUv = vec2(gl_VertexID & 1, -(gl_VertexID >> 1)) * 2.0 + vec2(0.0, 1.0 - uRange.z);
  // With no perspective every pixel would look the same way, so a sky is shown as if through a lens of 60°.
  vec2 slope = uOrthographic > 0.0 ? vec2(uViewport.x / uViewport.y, 1.0) * 0.57735 : 0.5 * uViewport / uPixelsPerMeter;
  slope *= vUv * 2.0 - 1.0;
  vRay_ = uRight * slope.x - uUp * slope.y - uBack;
  vCoverage_ = vec3(0.0, 1.0, 0.0);
  gl_Position = vec4(vUv.x * 2.0 - 1.0, (1.0 - vUv.y * 2.0) * uFlip, 1.0, 1.0);
}
