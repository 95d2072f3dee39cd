#ifndef FILTER_
#define FILTER_
// The lit share of a square `width` texels wide around `place`, which is in texels. Each filtered comparison takes in
// four texels, at their own weights (after Castaño 2013). It is moved by `slope` to where the surface would be if it
// were flat, but only ever towards the light, so that a corner does not shade itself.
float filterShadow_(highp sampler2DShadow map, vec3 place, vec2 size, vec2 slope, float width) {
  // Multisampling can shade a sliver from a point far outside it. Past 2²⁴ a step would add nothing, and the loop never end.
  vec2 low = clamp(place.xy, -size, size) - 0.5 * width, high = low + width, start = floor(low), at = start;
  float lit = 0.0;
  do {
    vec2 first = min(at + 1.0, high) - max(at, low), second = clamp(high - at - 1.0, 0.0, 1.0), both = first + second;
    vec2 tap = at + 0.5 + second / max(both, 1e-4);
    vec3 lookup = vec3(tap / size, place.z + min(dot(tap - place.xy, slope), 0.0));
    // On Windows, ANGLE turns textureLod on a shadow sampler into SampleCmp, a gradient instruction, which Direct3D
    // refuses in a loop of varying length. textureGrad becomes SampleCmpLevelZero.
    lit += both.x * both.y * textureGrad(map, lookup, vec2(0.0), vec2(0.0));
    at = at.x + 2.0 < high.x ? at + vec2(2.0, 0.0) : vec2(start.x, at.y + 2.0);
  } while (at.y < high.y);
  return lit / (width * width);
}
#endif
