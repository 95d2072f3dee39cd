// Follows a sky's own text, which has `vec3 radiance(vec3 direction, float spread)`: the light from that far around it.
uniform float rows;

vec4 apply(vec4 unused) {
  return vec4(min(radiance(fromPanorama_(vUv), PI_ / rows), 65000.0), 1.0);
}
