#define FOG
#ifndef SCREEN
in
#endif
vec3 vPlace_; // from the eye
bool isSky_ = false;
bool isAdded_ = false; // to what is behind it, which has its own fog

layout(std140) uniform Fog {
  vec3 uFogColor;
  float uFogDensity; // its logarithm, at the height of the eye
  vec3 uFogShape;    // where it starts; for linear fog, 1 over how far it takes to close; and how fast it thins with height
};

vec4 fogged_(vec4 color) {
  vec3 ray = uOrthographic > 0.0 ? uBack * dot(vPlace_, uBack) : vPlace_;
  float whole = max(length(ray), 1e-6), run = max(whole - uFogShape.x, 0.0);
  // The density is exponential in height, so its mean along the ray has a closed form.
  float rise = ray.y / whole * run * uFogShape.z;
  float from = min(uFogDensity - (vPlace_.y - ray.y / whole * run) * uFogShape.z, 40.0);
  float mean = abs(rise) < 1e-3 ? exp(from) : (exp(from) - exp(min(from - rise, 40.0))) / rise;
  float share = uFogShape.y > 0.0 ? min(run * uFogShape.y, 1.0) : 1.0 - exp(-mean * run);
  // Fog with no top would hide all of a sky.
  if (isSky_ && (uFogShape.y > 0.0 || uFogShape.z == 0.0)) share = 0.0;
  return output_(vec4(mix(color.rgb, isAdded_ ? vec3(0.0) : uFogColor, share), color.a));
}
#undef output_
#define output_ fogged_
