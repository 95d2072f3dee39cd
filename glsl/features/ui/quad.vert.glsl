precision highp float;
precision highp int;
#include "../../render/table.glsl"

uniform highp sampler2D uQuads; // laid out by lib/features/ui/quad-list.ts
uniform vec4 uSurface;          // xy: its size in device pixels

out vec2 vPlace;  // from the middle of the box, in pixels
out vec2 vSource; // in the atlas or the image
flat out vec4 vColor;
flat out vec4 vStyle;
flat out vec3 vSize; // half of the box, and the texels to a pixel

void main() {
  // Six vertices a quad. The two masks are the x and y bits of the corners 00 01 10, 10 01 11.
  uint quad = uint(gl_VertexID / 6);
  int corner = gl_VertexID % 6;
  vec4 box = TEXEL_(uQuads, QUAD_BITS, 5, quad, 0);
  vec4 region = TEXEL_(uQuads, QUAD_BITS, 5, quad, 1);
  vec4 clip = TEXEL_(uQuads, QUAD_BITS, 5, quad, 2);
  vColor = TEXEL_(uQuads, QUAD_BITS, 5, quad, 3);
  vStyle = TEXEL_(uQuads, QUAD_BITS, 5, quad, 4);

  // Clipping moves the corners, so it needs no scissor and ends no batch.
  vec2 place = clamp(box.xy + vec2((0x2c >> corner) & 1, (0x32 >> corner) & 1) * box.zw, clip.xy, clip.zw);
  vPlace = place - box.xy - 0.5 * box.zw;
  vSource = region.xy + (place - box.xy) / box.zw * region.zw;
  vSize = vec3(0.5 * box.zw, region.w / box.w);
  gl_Position = vec4((place / uSurface.xy * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}
