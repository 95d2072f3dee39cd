in vec3 aPosition; // a unit square

in float shape;
in float least; // CSS pixels across, however far away it is

out vec2 vPlace; // from -1 to 1 across the shape
flat out vec4 vColor;
flat out vec2 vShape; // which, and its radius in pixels

void main() {
  gl_Position = uViewProjection * vec4(iOrigin, 1.0);
  vec2 radii = 0.5 * vec2(length(iAxes[0]), length(iAxes[1])) * uPixelsPerMeter / gl_Position.w;
  radii = max(radii, 0.5 * least * uPixelRatio);
  // A pixel more on each side, for the edge to fade in.
  vec2 reach = 2.0 * aPosition.xy * (radii + 1.0);
  gl_Position.xy += reach * vec2(1.0, uFlip) * 2.0 / uViewport * gl_Position.w;
  vPlace = reach / radii;
  vColor = iColor;
  vShape = vec2(shape, min(radii.x, radii.y));
}
