uniform float intensity, radius;
uniform vec3 tint;

vec4 apply(vec4 color) {
  float centerDistance = length(vUv * 2.0 - 1.0);
  return vec4(mix(color.rgb, tint * color.a, intensity * smoothstep(radius, 1.4143, centerDistance)), color.a);
}
