#include "facing.glsl"

in vec3 aPosition;
in vec2 aUv;

in vec4 region;  // the frame in the texture: left, top, width and height, as fractions
in vec2 extent;  // scales the quad, for a frame that is smaller than the largest
in float facing;
in float spin;   // counter-clockwise, in its own plane

out vec2 vUv;
flat out vec4 vRegion;
flat out vec4 vColor;

void main() {
  vec2 corner = mat2(cos(spin), sin(spin), -sin(spin), cos(spin)) * (aPosition.xy * extent);
  gl_Position = uViewProjection * vec4(iOrigin + facingAxes(facing) * corner, 1.0);
  vUv = region.xy + aUv * region.zw;
  vRegion = vec4(region.xy, region.xy + region.zw);
  vColor = iColor;
}
