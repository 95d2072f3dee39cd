// The axes of a flat thing.  0: as its node is turned;  1: square to the camera;  2: that, but upright.
mat2x3 facingAxes(float way) {
  if (way < 0.5) return mat2x3(iAxes[0], iAxes[1]);
  // Only its node's scale counts. Any mirror flips it from left to right.
  vec2 size = vec2(determinant(iAxes) < 0.0 ? -length(iAxes[0]) : length(iAxes[0]), length(iAxes[1]));
  vec3 level = vec3(uRight.x, 0.0, uRight.z);
  vec3 right = way > 1.5 && dot(level, level) > 1e-8 ? normalize(level) : uRight;
  return mat2x3(size.x * right, size.y * (way > 1.5 ? vec3(0.0, 1.0, 0.0) : uUp));
}
