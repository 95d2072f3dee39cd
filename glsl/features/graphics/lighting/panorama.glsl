// An equirectangular image has +X at its center, +Z to the right of the center, and +Y at its top.
vec2 toPanorama_(vec3 d) {
  return vec2(atan(d.z, d.x == 0.0 ? 1e-9 : d.x) / (2.0 * PI_) + 0.5, acos(clamp(d.y, -1.0, 1.0)) / PI_);
}

vec3 fromPanorama_(vec2 uv) {
  float azimuth = (uv.x - 0.5) * 2.0 * PI_, polar = uv.y * PI_;
  return vec3(cos(azimuth) * sin(polar), cos(polar), sin(azimuth) * sin(polar));
}
