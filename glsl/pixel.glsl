// How every batch renderer's fragment shader ends. As in instance.glsl, the engine's own names end in `_`.
#include "frame.glsl"

flat in vec3 vCoverage_;
out vec4 pixel_;

// Takes linear light. Call it last: after a discard, derivatives and mipmapped reads are undefined.
void writePixel(vec3 radiance, float alpha) {
#ifdef ALPHA_MASK
  if (alpha < vCoverage_.x) discard;
  alpha = 1.0;
#endif
#ifdef DITHER
  // Interleaved gradient noise (Jimenez 2014). Two fades of opposite sign cover each pixel exactly once.
  float noise = fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
  if ((noise < abs(vCoverage_.z)) == (vCoverage_.z >= 0.0)) discard;
#endif
  // The sRGB transfer function (IEC 61966-2-1), since that is what the canvas stores.
  vec3 c = clamp(radiance, 0.0, 1.0);
  vec3 encoded = mix(1.055 * pow(c, vec3(1.0 / 2.4)) - 0.055, 12.92 * c, lessThanEqual(c, vec3(0.0031308)));
  pixel_ = vec4(uLinear > 0.0 ? c : encoded, alpha * vCoverage_.y);
}
