in vec3 aPosition; // a unit square

in float shape;
in float minSize; // the minimum diameter at any distance, in CSS pixels

out vec2 vLocal; // from -1 to 1 across the shape
flat out vec4 vColor;
flat out vec2 vShape; // the shape's index, and its radius in pixels

void main() {
  gl_Position = uViewProjection * vec4(iOrigin, 1.0);
  vec2 radii = 0.5 * vec2(length(iAxes[0]), length(iAxes[1])) * uPixelsPerMeter / gl_Position.w;
  radii = max(radii, 0.5 * minSize * uPixelRatio);
  // One extra pixel on each side leaves space to antialias the edge.
  vec2 offset = 2.0 * aPosition.xy * (radii + 1.0);
  gl_Position.xy += offset * vec2(1.0, uFlip) * 2.0 / uViewport * gl_Position.w;
  vLocal = offset / radii;
  vColor = iColor;
  vShape = vec2(shape, min(radii.x, radii.y));
}
