uniform vec4 uTurn; // a 2×2 matrix, from a place in the viewport to one in the picture, both about their centres

out vec2 vUv;

void main() {
  // One triangle that covers the viewport. The bottom of clip space is a texture's top row.
  vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
  vUv = mat2(uTurn) * (corner - 0.5) + 0.5;
  gl_Position = vec4(corner * 2.0 - 1.0, 0.0, 1.0);
}
