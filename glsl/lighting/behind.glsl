// Follows a sky's own text, as capture.glsl does, and draws it where nothing else has been.
uniform float intensity, blur;

vec4 apply(vec4 unused) {
  // With no perspective every pixel would look the same way, so the sky is shown as if through a lens of 60°.
  vec2 slope = uOrthographic > 0.0 ? vec2(uViewport.x / uViewport.y, 1.0) * 0.57735 : 0.5 * uViewport / uPixelsPerMetre;
  slope *= vUv * 2.0 - 1.0;
  vec3 ray = normalize(uRight * slope.x - uUp * slope.y - uBack);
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
