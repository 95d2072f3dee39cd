#include "../../../render/frame.glsl"

uniform vec4 uRange; // z: the fraction of the viewport, from the bottom, to skip

out vec2 vUv;
out vec3 vRay_; // from the eye, not normalized
flat out vec3 vCoverage_;

void main() {
  // One triangle that covers the viewport, at the far plane.
  vUv = vec2(gl_VertexID & 1, -(gl_VertexID >> 1)) * 2.0 + vec2(0.0, 1.0 - uRange.z);
  // In an orthographic view all rays are parallel, so a sky is drawn with a 60° field of view instead.
  vec2 slope = uOrthographic > 0.0 ? vec2(uViewport.x / uViewport.y, 1.0) * 0.57735 : 0.5 * uViewport / uPixelsPerMeter;
  slope *= vUv * 2.0 - 1.0;
  vRay_ = uRight * slope.x - uUp * slope.y - uBack;
  vCoverage_ = vec3(0.0, 1.0, 0.0);
  gl_Position = vec4(vUv.x * 2.0 - 1.0, (1.0 - vUv.y * 2.0) * uFlip, 1.0, 1.0);
}
