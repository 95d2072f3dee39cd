// Follows a sky's own text, as capture.glsl does, and draws it where nothing else has been.
uniform float intensity, blur;

vec4 apply(vec4 unused) {
  // With no perspective every pixel would look the same way, so the sky is shown as if through a lens of 60°.
  vec2 flat_ = (vUv * 2.0 - 1.0) * vec2(uViewport.x / uViewport.y, -1.0) * 0.57735;
  vec3 ray = normalize(uOrthographic > 0.0 ? uRight * flat_.x + uUp * flat_.y - uBack : positionAt(vUv, 1.0));
#ifdef FOG
  vPlace_ = ray * 1e4;
  isSky_ = true;
#endif
  vec3 direction = turnToSky_(ray);
  return vec4((blur > 0.0 ? readMirror_(uAtlas, direction, blur) : radiance(direction, 0.0)) * intensity, 1.0);
}
