#define Surface Surface_
#define VALUES_ (3 + 2 * MAPS)
#define VALUE_(texel) ITEM_(uMaterials, vMaterial_ + uint(texel))
#define bend bend_
#define surroundings surroundings_
uniform highp sampler2D uMaterials;
flat in uint vMaterial_;
in vec2 vUv;

#ifndef entering_
// The share of the light from all around that a dielectric does not reflect. A sky has a table of it.
float entering_(Surface s) {
  float headOn = max(s.reflectance.r, max(s.reflectance.g, s.reflectance.b));
  return 1.0 - s.specular * mix(headOn, max(1.0 - s.roughness, headOn), fresnelWeight_(abs(dot(s.normal, s.view))));
}
#endif

// An offset along the surface, as one across the screen. That needs no tangents, and holds for each map however it is placed.
vec2 toPixels_(Surface s, vec3 offset) {
  vec3 acrossX = cross(dFdy(vPosition), s.facing);
  vec3 acrossY = cross(s.facing, dFdx(vPosition));
  float area = dot(acrossX, dFdx(vPosition));
  return vec2(dot(offset, acrossX), dot(offset, acrossY)) / (area == 0.0 ? 1.0 : area);
}

// How far some texture coordinates change over such an offset.
vec2 slide(Surface s, vec2 uv, vec3 offset) {
  return mat2(dFdx(uv), dFdy(uv)) * toPixels_(s, offset);
}

vec2 shift_ = vec2(0.0);

vec2 slid_(vec2 uv) {
  return uv + mat2(dFdx(uv), dFdy(uv)) * shift_;
}
