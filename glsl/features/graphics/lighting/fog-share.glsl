layout(std140) uniform Fog {
  vec3 uFogColor;
  float uFogDensity; // its logarithm, at the height of the eye
  vec3 uFogShape;    // where it starts; for linear fog, 1 over how far it takes to close; and how fast it thins with height
};

// How much of a place, from the eye, the fog hides.
float fogOver_(vec3 place) {
  vec3 ray = uOrthographic > 0.0 ? uBack * dot(place, uBack) : place;
  float whole = max(length(ray), 1e-6), run = max(whole - uFogShape.x, 0.0);
  // The density is exponential in height, so its mean along the ray has a closed form.
  float rise = ray.y / whole * run * uFogShape.z;
  float from = min(uFogDensity - (place.y - ray.y / whole * run) * uFogShape.z, 40.0);
  float mean = abs(rise) < 1e-3 ? exp(from) : (exp(from) - exp(min(from - rise, 40.0))) / rise;
  return uFogShape.y > 0.0 ? min(run * uFogShape.y, 1.0) : 1.0 - exp(-mean * run);
}
