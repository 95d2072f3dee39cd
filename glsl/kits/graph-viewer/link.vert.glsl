// A link stores only the indices of its two nodes, so writing one texel moves a node and all of its links.
// Texel 0 holds, in x, the opacity of links that are not highlighted. Every other texel is a node: its position, and
// its radius, which is negative while the node is highlighted.
uniform highp sampler2D occlusionMap;

in vec2 aUv; // x: 0 and 1 for the ends of the shaft, 2 and 3 for the base and the tip of the arrow;  y: the side

in vec2 ends;
in float width; // in CSS pixels
in float marks; // the flash level from 0 to 1, plus 2 if the link has an arrow

flat out vec4 vColor;
out vec3 vLoop; // for a self-loop: the offset from the center of its ring, and the ring's radius, in line widths

vec4 nodeAt(float texel) {
  int row = textureSize(occlusionMap, 0).x;
  return texelFetch(occlusionMap, ivec2(int(texel) % row, int(texel) / row), 0);
}

void main() {
  vec4 from = nodeAt(ends.x + 1.0);
  vec4 to = nodeAt(ends.y + 1.0);
  vec4 a = uViewProjection * vec4(toWorld(from.xyz), 1.0);
  vec4 b = uViewProjection * vec4(toWorld(to.xyz), 1.0);
  // A point behind the near plane has no screen position, so the link is clipped to that plane first.
  vec2 clearance = vec2(a.z + a.w, b.z + b.w);
  vec4 cut = mix(a, b, clearance.x / (clearance.x - clearance.y));
  vec2 radii = abs(vec2(from.w, to.w)) * uPixelsPerMeter / vec2(a.w, b.w) * step(0.0, clearance);
  if (clearance.x < 0.0) a = cut;
  if (clearance.y < 0.0) b = cut;

  float flash = mod(marks, 2.0);
  float emphasis = max(flash, float(min(from.w, to.w) < 0.0));
  float pixels = width * uPixelRatio * (1.0 + flash);
  float thickness = max(pixels, 1.0);
  vColor = vec4(iColor.rgb, mix(iColor.a * nodeAt(0.0).x * pixels / thickness, max(iColor.a, 0.9), emphasis));

  vec2 delta = (b.xy / b.w - a.xy / a.w) * uViewport * 0.5;
  float span = max(length(delta), 1e-3);
  float gap = max(span - radii.x - radii.y, 0.0);
  float head = marks > 1.5 ? min(min(3.0 * thickness + 7.0 * uPixelRatio, 1.4 * radii.y), 0.4 * gap) : 0.0;
  // The link runs from rim to rim. Distances are in pixels, so each vertex is placed in screen space, at its own depth.
  float along = radii.x;
  if (aUv.x >= 0.5) along += aUv.x < 2.5 ? gap - head : gap;
  float across = aUv.y * (aUv.x < 1.5 ? 0.5 * thickness : 0.4 * head);
  vec3 start = a.xyz / a.w;
  vec3 ndc = mix(start, b.xyz / b.w, along / span);
  ndc.xy += vec2(-delta.y, delta.x) / span * across * 2.0 / uViewport;
  vLoop = vec3(0.0);

  if (ends.x == ends.y) {
    float ring = 0.7 * radii.x;
    vLoop = vec3(vec2(2.0 * aUv.x - 1.0, aUv.y) * (ring + thickness) * step(aUv.x, 1.5), ring);
    ndc = vec3(start.xy + (vLoop.xy + 1.3 * ring * vec2(1.0, uFlip)) * 2.0 / uViewport, start.z);
    vLoop /= thickness;
  }
  gl_Position = max(clearance.x, clearance.y) < 0.0 ? vec4(2.0, 2.0, 2.0, 1.0) : vec4(ndc.xy, max(ndc.z, -1.0), 1.0);
}
