flat in vec4 vStartColor;
flat in vec4 vEndColor;
in vec2 vPlace;
flat in vec4 vShape;

void main() {
  vec2 place = vPlace * gl_FragCoord.w;
  float beyond = max(-place.x, place.x - vShape.x);
  // Round caps, which also join one segment to the next. Along the sides, the edges are the rasteriser's.
  if (beyond > 0.0 && length(vec2(beyond, place.y)) > max(place.x < 0.0 ? vShape.y : vShape.z, 0.71)) discard;
  // The colour runs evenly in the world, not on screen, and each cap has its end's.
  float t = clamp(place.x / max(vShape.x, 1e-4), 0.0, 1.0);
  vec4 color = mix(vStartColor, vEndColor, t * vShape.w / mix(1.0, vShape.w, t));
  writePixel(color.rgb, color.a);
}
