// Appended to a sky's source, which defines `vec3 radiance(vec3 direction, float spread)`: the light that arrives from
// within an angle of `spread` around a direction.
uniform float rows;

vec4 apply(vec4 unused) {
  return vec4(min(radiance(fromPanorama_(vUv), PI_ / rows), 65000.0), 1.0);
}
