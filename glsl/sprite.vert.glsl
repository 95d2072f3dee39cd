in vec3 aPosition;
in vec2 aUv;

in vec4 region;  // of the texture: left, top, width and height, as fractions
in vec2 extent;  // scales the quad, for a frame that is smaller than the largest
in float facing; // 0: as its node is turned;  1: square to the camera;  2: that, but upright
in float spin;   // counter-clockwise, in its own plane

out vec2 vUv;
flat out vec4 vRegion;
flat out vec4 vColor;

void main() {
  vec2 corner = mat2(cos(spin), sin(spin), -sin(spin), cos(spin)) * (aPosition.xy * extent);
  vec3 right = iAxes[0];
  vec3 up = iAxes[1];
  if (facing > 0.5) {
    // Only its node's scale counts. Any mirror flips it from left to right.
    vec2 size = vec2(determinant(iAxes) < 0.0 ? -length(right) : length(right), length(up));
    vec3 level = vec3(uRight.x, 0.0, uRight.z);
    right = size.x * (facing > 1.5 && dot(level, level) > 1e-8 ? normalize(level) : uRight);
    up = size.y * (facing > 1.5 ? vec3(0.0, 1.0, 0.0) : uUp);
  }
  gl_Position = uViewProjection * vec4(iOrigin + right * corner.x + up * corner.y, 1.0);
  vUv = region.xy + aUv * region.zw;
  vRegion = vec4(region.xy, region.xy + region.zw);
  vColor = iColor;
}
