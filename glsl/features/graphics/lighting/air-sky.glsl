// Sunlight scattered once in a level layer of air, which has a closed form, and a guess at the rest.
#include "panorama.glsl"
uniform vec3 sun;       // towards it
uniform vec3 sunlight;  // its colour times its intensity, above the air
uniform vec3 sunTint;   // what gets through to the ground
uniform vec3 molecules; // the optical depth straight up, of the air
uniform float haze;     // and of what floats in it
uniform vec3 ground;

// How many times as much air there is at this sine of elevation as straight up (Rozenberg 1966).
float airMass(float sine) {
  return 1.0 / (sine + 0.025 * exp(-11.0 * sine));
}

vec3 above(vec3 direction) {
  float cosine = dot(direction, sun), elevation = max(direction.y, 0.0);
  vec3 depth = molecules + haze;
  // Rayleigh's phase function for the air, and Henyey and Greenstein's for the haze.
  vec3 phase = (molecules * 0.0597 * (1.0 + cosine * cosine) + haze * 0.0336 * pow(1.5776 - 1.52 * cosine, -1.5)) / depth;
  // High air sees more of a low sun than the ground does, and ozone keeps it blue.
  float path = airMass(max(sun.y, 0.0));
  vec3 arriving = exp(-path * (depth * mix(0.36, 0.03, sqrt(elevation)) + vec3(0.014, 0.03, 0.001)));
  vec3 scattered = 1.0 - exp(-depth * airMass(elevation));
  float daylight = smoothstep(-0.2, 0.05, sun.y);
  vec3 again = vec3(0.020, 0.034, 0.062) * (0.5 + 0.75 * sqrt(max(sun.y, 0.0)));
  return sunlight * scattered * daylight * daylight * (2.6 * phase * arriving + again) + vec3(0.0004, 0.0007, 0.0018);
}

vec3 radiance(vec3 direction, float spread) {
  vec3 sky = above(direction);
  // The sun lights things as a light of its own, so its disc is only for show.
  float disc = spread > 0.0 ? 0.0 : smoothstep(0.99985, 0.99992, dot(direction, sun));
  vec3 earth = ground * (sunlight * sunTint * max(sun.y, 0.0) / PI_ + 1.5 * above(vec3(0.0, 1.0, 0.0)));
  return mix(sky + disc * 12.0 * sunlight * sunTint, earth, 1.0 - exp(min(direction.y, 0.0) * 14.0));
}
