layout(std140) uniform Fog {
  vec3 uFogColor;
  float uFogDensity; // the logarithm of the density, at the height of the eye
  vec3 uFogShape;    // x: the start distance;  y: 1 / (end - start), for linear fog;  z: the height falloff
};

// Returns the fog's opacity at a position relative to the eye.
float fogOpacity_(vec3 position) {
  vec3 ray = uOrthographic > 0.0 ? uBack * dot(position, uBack) : position;
  float rayLength = max(length(ray), 1e-6), foggedLength = max(rayLength - uFogShape.x, 0.0);
  // The density is exponential in height, so its mean along the ray has a closed form.
  float rise = ray.y / rayLength * foggedLength * uFogShape.z;
  float logDensity = min(uFogDensity - (position.y - ray.y / rayLength * foggedLength) * uFogShape.z, 40.0);
  float mean = abs(rise) < 1e-3 ? exp(logDensity) : (exp(logDensity) - exp(min(logDensity - rise, 40.0))) / rise;
  return uFogShape.y > 0.0 ? min(foggedLength * uFogShape.y, 1.0) : 1.0 - exp(-mean * foggedLength);
}
