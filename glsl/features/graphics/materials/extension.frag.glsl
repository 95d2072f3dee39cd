#define Surface Surface_
#define VALUES_ (3 + 2 * MAPS)
#define VALUE_(texel) ITEM_(uMaterials, vMaterial_ + uint(texel))
#define bend perturbNormal_
#define surroundings envRadiance_
uniform highp sampler2D uMaterials;
flat in uint vMaterial_;
in vec2 vUv;

#ifndef dielectricTransmittance_
// The fraction of environment light that a dielectric does not reflect. A sky replaces this with a lookup table.
float dielectricTransmittance_(Surface s) {
  float f0 = max(s.reflectance.r, max(s.reflectance.g, s.reflectance.b));
  return 1.0 - s.specular * mix(f0, max(1.0 - s.roughness, f0), fresnelWeight_(abs(dot(s.normal, s.view))));
}
#endif

// Converts an offset along the surface to pixels. This needs no tangents, and works for any map's UV transform.
vec2 toPixels_(Surface s, vec3 offset) {
  vec3 acrossX = cross(dFdy(vPosition), s.facing);
  vec3 acrossY = cross(s.facing, dFdx(vPosition));
  float area = dot(acrossX, dFdx(vPosition));
  return vec2(dot(offset, acrossX), dot(offset, acrossY)) / (area == 0.0 ? 1.0 : area);
}

// Returns the change in texture coordinates over an offset along the surface.
vec2 slide(Surface s, vec2 uv, vec3 offset) {
  return mat2(dFdx(uv), dFdy(uv)) * toPixels_(s, offset);
}

vec2 shift_ = vec2(0.0);

vec2 shiftUv_(vec2 uv) {
  return uv + mat2(dFdx(uv), dFdy(uv)) * shift_;
}
