#include "stroke.glsl"

in vec3 aPosition; // a unit square: x picks the end, and y the side

in vec3 from;
in float width;
in vec3 to;
in float inPixels; // plus 2 for a line that is drawn on top of everything
in vec4 fromColor;
in vec4 toColor;

flat out vec4 vStartColor;
flat out vec4 vEndColor;
out vec2 vOffset;     // in pixels along and across the line, times w to undo perspective correction
flat out vec4 vShape; // its length, its radius at each end, and the ratio of their w

void main() {
  vec4 a = uViewProjection * vec4(toWorld(from), 1.0);
  vec4 b = uViewProjection * vec4(toWorld(to), 1.0);
  // A point behind the near plane has no screen position, so the line is clipped there first.
  vec2 clearance = vec2(a.z + a.w, b.z + b.w);
  float cut = clearance.x / (clearance.x - clearance.y);
  vec2 span = vec2(clearance.x < 0.0 ? cut : 0.0, clearance.y < 0.0 ? cut : 1.0);
  vec4 start = mix(a, b, span.x);
  vec4 end = mix(a, b, span.y);

  vec2 delta = (end.xy / end.w - start.xy / start.w) * uViewport * 0.5;
  float unit = mod(inPixels, 2.0);
  vShape = vec4(length(delta), radiusOf(width, unit, start.w), radiusOf(width, unit, end.w), start.w / end.w);
  vec2 along = vShape.x > 1e-4 ? delta / vShape.x : vec2(1.0, 0.0);

  // Each end is pushed out by its radius, to make room for a round cap.
  bool isEnd = aPosition.x > 0.0;
  vec2 push = 2.0 * aPosition.xy * (isEnd ? vShape.z : vShape.y);
  gl_Position = isEnd ? end : start;
  gl_Position.xy += (along * push.x + vec2(-along.y, along.x) * push.y) * 2.0 / uViewport * gl_Position.w;
  gl_Position.z = inPixels > 1.5 ? -0.9999 * gl_Position.w : max(gl_Position.z, -gl_Position.w);
  if (clearance.x < 0.0 && clearance.y < 0.0) gl_Position = CLIPPED_;
  vOffset = (push + vec2(isEnd ? vShape.x : 0.0, 0.0)) * gl_Position.w;
  vStartColor = iColor * mix(fromColor, toColor, span.x);
  vEndColor = iColor * mix(fromColor, toColor, span.y);
}
