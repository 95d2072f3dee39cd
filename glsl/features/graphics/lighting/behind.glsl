// Follows a sky's own text, as capture.glsl does, and draws it where nothing else has been.
uniform float intensity, blur;

vec4 apply(vec4 unused) {
  vec3 ray = normalize(vRay_);
#ifdef FOG
  vPlace_ = ray * 1e4;
  isSky_ = true;
#endif
  vec3 direction = turnToSky_(ray);
#ifdef BLURRED
  return vec4(readMirror_(uAtlas, direction, blur) * intensity, 1.0);
#else
  return vec4(radiance(direction, 0.0) * intensity, 1.0);
#endif
}
