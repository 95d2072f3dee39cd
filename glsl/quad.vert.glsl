precision highp float;
precision highp int;
#include "table.glsl"

uniform highp sampler2D uQuads; // laid out by lib/render/quad-renderer.ts
uniform vec4 uSurface;          // xy: its size in device pixels

out vec2 vUv;
flat out vec4 vColor;
flat out vec4 vShape; // width, height, corner radius, and 1 if it has an image

void main() {
  // Six vertices a quad. The two masks are the x and y bits of the corners 00 01 10, 10 01 11.
  uint quad = uint(gl_VertexID / 6);
  int corner = gl_VertexID % 6;
  vUv = vec2((0x2c >> corner) & 1, (0x32 >> corner) & 1);

  vec4 box = TEXEL_(uQuads, QUAD_BITS, 3, quad, 0);
  vColor = TEXEL_(uQuads, QUAD_BITS, 3, quad, 1);
  vShape = vec4(box.zw, TEXEL_(uQuads, QUAD_BITS, 3, quad, 2).xy);
  gl_Position = vec4(((box.xy + vUv * box.zw) / uSurface.xy * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}
