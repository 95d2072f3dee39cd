#ifndef FILTER_
#define FILTER_
// The lit share of a square of `taps` by `taps` filtered comparisons, `texel` apart. Each is moved by `slope` to where
// the surface would be if it were flat, but only ever towards the light, so that a corner does not shade itself.
float filterShadow_(highp sampler2DShadow map, vec3 place, vec2 texel, vec2 slope, int taps) {
  float lit = 0.0;
  int i = 0;
  do {
    vec2 offset = vec2(i % taps, i / taps) - float(taps - 1) * 0.5;
    lit += textureLod(map, place + vec3(offset * texel, min(dot(offset, slope), 0.0)), 0.0);
  } while (++i < taps * taps);
  return lit / float(i);
}
#endif
