// An equirectangular picture has +X at its centre, +Z to the right of that, and +Y at its top.
vec2 toPanorama_(vec3 d) {
  return vec2(atan(d.z, d.x == 0.0 ? 1e-9 : d.x) / (2.0 * PI_) + 0.5, acos(clamp(d.y, -1.0, 1.0)) / PI_);
}

vec3 fromPanorama_(vec2 uv) {
  float around = (uv.x - 0.5) * 2.0 * PI_, down = uv.y * PI_;
  return vec3(cos(around) * sin(down), cos(down), sin(around) * sin(down));
}
