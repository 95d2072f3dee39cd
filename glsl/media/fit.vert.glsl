uniform vec4 uUvRotation; // a 2×2 matrix from viewport coordinates to video frame coordinates, both relative to the center

out vec2 vUv;

void main() {
  // One triangle that covers the viewport. The bottom of clip space is a texture's top row.
  vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
  vUv = mat2(uUvRotation) * (corner - 0.5) + 0.5;
  gl_Position = vec4(corner * 2.0 - 1.0, 0.0, 1.0);
}
