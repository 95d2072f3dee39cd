// Half of a width on screen, in pixels, at a clip w. A width is in CSS pixels, or in metres that scale with the node.
float radiusOf(float width, float inPixels, float w) {
  float stretch = sqrt(max(dot(iAxes[0], iAxes[0]), max(dot(iAxes[1], iAxes[1]), dot(iAxes[2], iAxes[2]))));
  return 0.5 * width * (inPixels > 0.5 ? uPixelRatio : stretch * uPixelsPerMeter / w);
}
