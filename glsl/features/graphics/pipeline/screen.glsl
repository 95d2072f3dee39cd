// The prelude of a screen shader. docs/passes.md documents it for users.
#include "unproject.glsl"
#define Surface Surface_
#define surfaceAt surfaceAt_
#define pixelNoise noise_
precision highp sampler2D;

in vec2 vUv;
in vec3 vRay_;
uniform sampler2D uInput_; // A screen shader calls it uColor.

float depthAt(sampler2D depths, vec2 uv) {
  return viewDepthOf_(textureLod(depths, uv, 0.0).r * 2.0 - 1.0);
}

vec3 positionAt(vec2 uv, float viewDepth) {
  return pointOf_((uv * 2.0 - 1.0) * vec2(1.0, -1.0) * (uOrthographic > 0.0 ? 1.0 : viewDepth), viewDepth);
}

#ifdef LIT
vec3 shade(Surface s) {
#ifdef FOG
  vEyeRelative_ = s.position;
#endif
  afterMaps_(s);
  return shade_(s);
}
#endif

// uRange.x is 1 if the result is a color to encode, rather than data for another pass. y is 1 if it is alpha blended.
uniform vec4 uRange;

void finish_(vec4 color) {
  if (uRange.y > 0.0) color.rgb /= max(color.a, 1e-4);
  pixel_ = uRange.x > 0.0 ? output_(color) : color;
}
