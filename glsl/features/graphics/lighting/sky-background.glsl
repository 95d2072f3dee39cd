// Appended to a sky's source, like capture.glsl. Draws the sky wherever nothing else has been drawn.
uniform float intensity, blur;

vec4 apply(vec4 unused) {
  vec3 ray = normalize(vRay_);
#ifdef FOG
  vEyeRelative_ = ray * 1e4;
  isSky_ = true;
#endif
  vec3 direction = rotateToSky_(ray);
#ifdef BLURRED
  return vec4(readPrefiltered_(uAtlas, direction, blur) * intensity, 1.0);
#else
  return vec4(radiance(direction, 0.0) * intensity, 1.0);
#endif
}
