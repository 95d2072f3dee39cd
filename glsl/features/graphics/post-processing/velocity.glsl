// Half of a pixel's streak, up to STREAK_ pixels, in two bytes. Their steps are finer near 0, which is exact.
vec2 packStreak_(vec2 streak) {
  streak /= max(length(streak), STREAK_);
  return (sign(streak) * sqrt(abs(streak)) * 127.0 + 128.0) / 255.0;
}

vec2 unpackStreak_(vec2 bytes) {
  vec2 root = (round(bytes * 255.0) - 128.0) / 127.0;
  return root * abs(root) * STREAK_;
}
