// Returns half of a width in screen pixels, at a clip w. The width is in CSS pixels, or in meters scaled by the node.
float radiusOf(float width, float inPixels, float w) {
  float maxScale = sqrt(max(dot(iAxes[0], iAxes[0]), max(dot(iAxes[1], iAxes[1]), dot(iAxes[2], iAxes[2]))));
  return 0.5 * width * (inPixels > 0.5 ? uPixelRatio : maxScale * uPixelsPerMeter / w);
}
