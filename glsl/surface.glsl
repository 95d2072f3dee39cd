// What the fragment shaders of lit and unlit meshes share.
#include "pixel.glsl"
#define VARYING in
#include "mesh-varyings.glsl"

uniform sampler2D colorMap;

vec4 baseColor() {
  vec4 color = vColor;
#ifdef COLOR_MAP
  color *= texture(colorMap, vColorUv);
#endif
#ifndef ALPHA_MASK
  // An opaque material's alpha means nothing, even while a mesh's opacity makes it blend.
  if (vCoverage_.x >= 0.0) color.a = 1.0;
#endif
  return color;
}
