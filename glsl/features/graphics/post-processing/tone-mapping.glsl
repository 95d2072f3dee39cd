uniform float curve, exposure, gamma;

// Hill's fit to the ACES reference and sRGB output transforms. The input is divided by 0.6, as in other engines.
vec3 aces(vec3 c) {
  c = mat3(0.59719, 0.07600, 0.02840, 0.35458, 0.90834, 0.13383, 0.04823, 0.01566, 0.83777) * c / 0.6;
  c = (c * (c + 0.0245786) - 0.000090537) / (c * (0.983729 * c + 0.4329510) + 0.238081);
  return mat3(1.60475, -0.10208, -0.00327, -0.53108, 1.10813, -0.07276, -0.07367, -0.00605, 1.07602) * c;
}

// Hable 2010, "Uncharted 2: HDR Lighting", with its constants multiplied out.
vec3 hable(vec3 c) {
  return (c * (0.15 * c + 0.05) + 0.004) / (c * (0.15 * c + 0.5) + 0.06) - 0.02 / 0.3;
}

// Khronos PBR Neutral: subtracts a dielectric's reflectance, and leaves the result unchanged up to 0.76.
vec3 neutral(vec3 c) {
  float minChannel = min(c.r, min(c.g, c.b));
  c -= minChannel < 0.08 ? minChannel - 6.25 * minChannel * minChannel : 0.04;
  float peak = max(c.r, max(c.g, c.b));
  if (peak < 0.76) return c;
  float newPeak = 1.0 - 0.24 * 0.24 / (peak - 0.52);
  return mix(vec3(newPeak), c * newPeak / peak, 1.0 / (0.15 * (peak - newPeak) + 1.0));
}

vec4 apply(vec4 color) {
  vec3 c = color.rgb * exposure;
  if (curve == 1.0) c /= 1.0 + c;
  else if (curve == 2.0) c = aces(c);
  else if (curve == 3.0) c = hable(2.0 * c) / hable(vec3(11.2));
  else if (curve == 4.0) c = neutral(c);
  return vec4(pow(clamp(c, 0.0, 1.0), vec3(2.2 / gamma)), color.a);
}
