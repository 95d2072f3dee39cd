#include "stroke.glsl"

// A unit square. GL points have a maximum size that depends on the GPU, and are clipped by their centers.
in vec3 aPosition;

in vec3 center;
in float size;
in float inPixels;
in float isRound;

out vec2 vOffset; // in pixels from the center
flat out float vRadius;
flat out vec4 vColor;

void main() {
  gl_Position = uViewProjection * vec4(toWorld(center), 1.0);
  float radius = radiusOf(size, inPixels, gl_Position.w);
  vOffset = 2.0 * aPosition.xy * radius;
  gl_Position.xy += vOffset * 2.0 / uViewport * gl_Position.w;
  // No pixel's center is further than 0.71 from a point within it, so the smallest dot is not lost.
  vRadius = isRound > 0.5 ? max(radius, 0.71) : 1e9;
  vColor = iColor;
}
