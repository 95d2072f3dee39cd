in vec3 vPosition;
in vec3 vNormal;
in vec2 vWall;
flat in vec4 vColor;

const vec3 HAZE = vec3(0.807, 0.392, 0.305); // the scene's background, in linear light

void main() {
  vec3 light = shade(vColor.rgb, vPosition, vNormal, 0.9, 0.0);
  vec2 cell = vWall / 3.0;
  // Windows fade to their average before they are small enough to shimmer.
  float sharp = smoothstep(0.7, 0.3, length(fwidth(cell)));
  vec2 within = abs(fract(cell) - 0.5);
  float pane = mix(0.25, step(within.x, 0.28) * step(within.y, 0.24), sharp);
  float on = mix(0.3, step(0.7, fract(sin(dot(floor(cell), vec2(12.9, 78.2)) + vColor.a) * 437.5)), sharp);
  if (vColor.a > 0.0) light = mix(light, mix(vec3(0.02, 0.03, 0.07), vec3(1.0, 0.7, 0.3), on), pane);

  float haze = uOrthographic > 0.0 ? 0.0 : pow(min(length(vPosition) / 900.0, 1.0), 3.0);
  writePixel(mix(light, HAZE, haze), 1.0);
}
