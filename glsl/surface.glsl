// What the fragment shaders of all meshes share: the base colour in, and the pixel out.
#include "frame.glsl"
#include "color.glsl"
#define VARYING in
#include "mesh-varyings.glsl"

uniform sampler2D colorMap;
out vec4 pixel;

vec4 baseColor() {
  vec4 color = vColor;
#ifdef COLOR_MAP
  color *= texture(colorMap, vColorUv);
#endif
  return color;
}

// Call it last: after a discard, derivatives and mipmapped reads are undefined.
void writePixel(vec3 radiance, float alpha) {
#ifdef ALPHA_MASK
  if (alpha < vCutoff) discard;
#endif
  // Alpha matters only where blending is on; the canvas has no alpha channel to keep it in.
  pixel = vec4(encodeSrgb(radiance), alpha);
}
