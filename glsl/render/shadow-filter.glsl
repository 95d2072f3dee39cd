#ifndef FILTER_
#define FILTER_
// Percentage-closer filtering: returns the lit fraction of a square `width` texels wide around `coord`, which is in
// texels. Each bilinear comparison covers four texels with the correct weights (after Castaño 2013). The reference
// depth follows the receiver's plane by `slope`, but only ever toward the light, so that a corner does not shadow
// itself.
float filterShadow_(highp sampler2DShadow map, vec3 coord, vec2 size, vec2 slope, float width) {
  // Multisampling can shade a sliver from a point far outside it. Without the clamp, a step past 2²⁴ would add nothing
  // and the loop would never end.
  vec2 low = clamp(coord.xy, -size, size) - 0.5 * width;
  vec2 high = low + width;
  vec2 start = floor(low);
  vec2 at = start;
  float lit = 0.0;
  do {
    vec2 first = min(at + 1.0, high) - max(at, low);
    vec2 second = clamp(high - at - 1.0, 0.0, 1.0);
    vec2 both = first + second;
    vec2 tap = at + 0.5 + second / max(both, 1e-4);
    vec3 lookup = vec3(tap / size, coord.z + min(dot(tap - coord.xy, slope), 0.0));
    // On Windows, ANGLE turns textureLod on a shadow sampler into SampleCmp, a gradient instruction, which Direct3D
    // rejects in a loop of varying length. textureGrad becomes SampleCmpLevelZero.
    lit += both.x * both.y * textureGrad(map, lookup, vec2(0.0), vec2(0.0));
    at = at.x + 2.0 < high.x ? at + vec2(2.0, 0.0) : vec2(start.x, at.y + 2.0);
  } while (at.y < high.y);
  return lit / (width * width);
}
#endif
