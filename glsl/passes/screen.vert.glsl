#include "../frame.glsl"

out vec2 vUv;
flat out vec3 vCoverage_;

void main() {
  // One triangle that covers the viewport, as far away as can be.
  vUv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
  vCoverage_ = vec3(0.0, 1.0, 0.0);
  gl_Position = vec4(vUv.x * 2.0 - 1.0, (1.0 - vUv.y * 2.0) * uFlip, 1.0, 1.0);
}
