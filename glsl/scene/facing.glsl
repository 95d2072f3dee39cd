// Returns the axes of a quad. Mode 0 follows its node's rotation, 1 is a billboard, and 2 is an upright billboard.
mat2x3 facingAxes(float mode) {
  if (mode < 0.5) return mat2x3(iAxes[0], iAxes[1]);
  // Only the node's scale is used. Any mirroring flips the quad horizontally.
  vec2 size = vec2(determinant(iAxes) < 0.0 ? -length(iAxes[0]) : length(iAxes[0]), length(iAxes[1]));
  vec3 horizontal = vec3(uRight.x, 0.0, uRight.z);
  vec3 right = mode > 1.5 && dot(horizontal, horizontal) > 1e-8 ? normalize(horizontal) : uRight;
  return mat2x3(size.x * right, size.y * (mode > 1.5 ? vec3(0.0, 1.0, 0.0) : uUp));
}
