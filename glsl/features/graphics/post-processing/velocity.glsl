// Packs half of a pixel's screen velocity, up to MAX_BLUR_RADIUS_ pixels, into two bytes. Precision is higher near 0,
// and 0 is exact.
vec2 packVelocity_(vec2 velocity) {
  velocity /= max(length(velocity), MAX_BLUR_RADIUS_);
  return (sign(velocity) * sqrt(abs(velocity)) * 127.0 + 128.0) / 255.0;
}

vec2 unpackVelocity_(vec2 bytes) {
  vec2 root = (round(bytes * 255.0) - 128.0) / 127.0;
  return root * abs(root) * MAX_BLUR_RADIUS_;
}
