#include "stroke.glsl"

in vec3 aPosition; // a unit square. Real points stop at a size that depends on the GPU, and vanish by their centres.

in vec3 center;
in float size;
in float inPixels;
in float isRound;

out vec2 vPlace; // in pixels from the centre
flat out float vRadius;
flat out vec4 vColor;

void main() {
  gl_Position = uViewProjection * vec4(toWorld(center), 1.0);
  float radius = radiusOf(size, inPixels, gl_Position.w);
  vPlace = 2.0 * aPosition.xy * radius;
  gl_Position.xy += vPlace * 2.0 / uViewport * gl_Position.w;
  // No pixel's centre is further than 0.71 from a point within it, so the smallest dot is not lost.
  vRadius = isRound > 0.5 ? max(radius, 0.71) : 1e9;
  vColor = iColor;
}
