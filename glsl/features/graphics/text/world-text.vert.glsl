#include "../../../scene/facing.glsl"

in vec2 aUv;

in vec4 box;    // in meters, right and down from the node
in vec4 region; // of the atlas, in texels
in vec3 ink;
in float placement; // the node's slot times FACING_MODES_, plus the facing mode

out vec2 vPlace;
flat out vec4 vRegion;
flat out vec3 vInk;
flat out vec4 vColor;

void main() {
  loadTextNode_(uint(placement) / uint(FACING_MODES_));
  float facing = float(uint(placement) % uint(FACING_MODES_));
  vec2 corner = (box.xy + aUv * box.zw) * vec2(1.0, -1.0);
  gl_Position = uViewProjection * vec4(iOrigin + facingAxes(facing) * corner, 1.0);
  vPlace = region.xy + aUv * region.zw;
  vRegion = vec4(region.xy, region.xy + region.zw);
  vInk = ink;
  vColor = iColor;
}
