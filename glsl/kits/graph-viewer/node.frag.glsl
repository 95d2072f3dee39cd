in vec2 vLocal;
flat in vec4 vColor;
flat in vec2 vShape;

void main() {
  vec2 p = abs(vLocal);
  // The distance inside the edge of each shape, in the order of SHAPES in lib/kits/graph-viewer/styles.ts.
  vec4 inside = vec4(
    1.0 - length(p),
    1.0 - max(p.x, p.y),
    0.707 * (1.0 - p.x - p.y),
    min(1.0 + vLocal.y, 0.447 * (1.0 - vLocal.y - 2.0 * p.x))
  );
  float pixels = inside[int(vShape.x)] * vShape.y;
  // A darker rim separates overlapping nodes, once they are large enough to show it.
  float rim = (1.0 - smoothstep(0.5, 2.0, pixels / uPixelRatio)) * smoothstep(3.0, 8.0, vShape.y / uPixelRatio);
  writePixel(vColor.rgb * (1.0 - 0.6 * rim), vColor.a * clamp(pixels + 0.5, 0.0, 1.0));
}
