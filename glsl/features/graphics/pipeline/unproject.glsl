#ifndef UNPROJECT_
#define UNPROJECT_
// Converts a depth in normalized device coordinates to meters in front of the camera.
float viewDepthOf_(float z) {
  float slope = -(uViewProjection * vec4(uBack, 0.0)).z;
  float base = uViewProjection[3].z;
  return uOrthographic > 0.0 ? (z - base) / slope : base / (z - slope);
}

// Returns the point, relative to the eye, at a view depth and a clip-space x and y.
vec3 pointOf_(vec2 clip, float viewDepth) {
  vec2 offset = clip * uViewport * 0.5 / uPixelsPerMeter;
  return uRight * offset.x + uUp * offset.y - uBack * viewDepth;
}

// Undoes uViewProjection.
vec3 unproject_(vec4 clip) {
  return pointOf_(clip.xy * vec2(1.0, uFlip), uOrthographic > 0.0 ? viewDepthOf_(clip.z) : clip.w);
}
#endif
