// Single scattering in a flat atmosphere, which has a closed form, plus an estimate of multiple scattering.
#include "panorama.glsl"
uniform vec3 sun;       // the direction to the sun
uniform vec3 sunlight;  // the sun's color times its intensity, above the atmosphere
uniform vec3 sunTint;   // the transmittance to the ground
uniform vec3 molecules; // the Rayleigh optical depth at the zenith
uniform float haze;     // the aerosol optical depth at the zenith
uniform vec3 ground;

// The air mass relative to the zenith, given the sine of the elevation (Rozenberg 1966).
float airMass(float sine) {
  return 1.0 / (sine + 0.025 * exp(-11.0 * sine));
}

vec3 skyRadiance(vec3 direction) {
  float cosine = dot(direction, sun), elevation = max(direction.y, 0.0);
  vec3 depth = molecules + haze;
  // Rayleigh's phase function for the air, and Henyey and Greenstein's for the haze.
  vec3 phase = (molecules * 0.0597 * (1.0 + cosine * cosine) + haze * 0.0336 * pow(1.5776 - 1.52 * cosine, -1.5)) / depth;
  // The upper atmosphere gets more light from a low sun than the ground does, and ozone keeps it blue.
  float path = airMass(max(sun.y, 0.0));
  vec3 incoming = exp(-path * (depth * mix(0.36, 0.03, sqrt(elevation)) + vec3(0.014, 0.03, 0.001)));
  vec3 scattered = 1.0 - exp(-depth * airMass(elevation));
  float daylight = smoothstep(-0.2, 0.05, sun.y);
  vec3 multipleScattering = vec3(0.020, 0.034, 0.062) * (0.5 + 0.75 * sqrt(max(sun.y, 0.0)));
  return sunlight * scattered * daylight * daylight * (2.6 * phase * incoming + multipleScattering) + vec3(0.0004, 0.0007, 0.0018);
}

vec3 radiance(vec3 direction, float spread) {
  vec3 sky = skyRadiance(direction);
  // The sun is already a directional light, so its disc is drawn only in the background.
  float disc = spread > 0.0 ? 0.0 : smoothstep(0.99985, 0.99992, dot(direction, sun));
  vec3 groundRadiance = ground * (sunlight * sunTint * max(sun.y, 0.0) / PI_ + 1.5 * skyRadiance(vec3(0.0, 1.0, 0.0)));
  return mix(sky + disc * 12.0 * sunlight * sunTint, groundRadiance, 1.0 - exp(min(direction.y, 0.0) * 14.0));
}
