precision highp float;
precision highp int;
#include "../../render/table.glsl"

// lib/features/ui/quad-list.ts lays out the quads, and the order that they are drawn in.
uniform highp sampler2D uQuads;
uniform highp usampler2D uOrder;
uniform vec4 uSurface; // xy: the surface size in device pixels

out vec2 vLocalPosition; // relative to the center of the box, in pixels
out vec2 vSource;        // texture coordinates in the atlas or the image
flat out vec4 vColor;
flat out vec4 vStyle;
flat out vec3 vSize; // xy: half the size of the box; z: texels per pixel

void main() {
  // Six vertices per quad. The two masks hold the x and y bits of the corners 00 01 10, 10 01 11.
  uint entry = TEXEL_(uOrder, ORDER_BITS, 1, uint(gl_VertexID / 6), 0).r;
  uint quad = entry / uint(MAX_IMAGES);
  int corner = gl_VertexID % 6;
  vec4 box = TEXEL_(uQuads, QUAD_BITS, 5, quad, 0);
  vec4 region = TEXEL_(uQuads, QUAD_BITS, 5, quad, 1);
  vec4 clip = TEXEL_(uQuads, QUAD_BITS, 5, quad, 2);
  vColor = TEXEL_(uQuads, QUAD_BITS, 5, quad, 3);
  vStyle = TEXEL_(uQuads, QUAD_BITS, 5, quad, 4);
  vStyle.w += float(entry % uint(MAX_IMAGES));

  // Clipping moves the corners, so it needs no scissor test and does not break the batch.
  vec2 position = clamp(box.xy + vec2((0x2c >> corner) & 1, (0x32 >> corner) & 1) * box.zw, clip.xy, clip.zw);
  vLocalPosition = position - box.xy - 0.5 * box.zw;
  vSource = region.xy + (position - box.xy) / box.zw * region.zw;
  vSize = vec3(0.5 * box.zw, region.w / box.w);
  gl_Position = vec4((position / uSurface.xy * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}
