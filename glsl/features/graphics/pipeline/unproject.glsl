#ifndef UNPROJECT_
#define UNPROJECT_
// How far in front of the camera a depth in normalised device coordinates is.
float metresOf_(float z) {
  float slope = -(uViewProjection * vec4(uBack, 0.0)).z;
  float base = uViewProjection[3].z;
  return uOrthographic > 0.0 ? (z - base) / slope : base / (z - slope);
}

// The point, from the eye, that is that far in front of the camera and at this x and y of clip space.
vec3 pointOf_(vec2 clip, float metres) {
  vec2 offset = clip * uViewport * 0.5 / uPixelsPerMeter;
  return uRight * offset.x + uUp * offset.y - uBack * metres;
}

// Undoes uViewProjection.
vec3 unproject_(vec4 clip) {
  return pointOf_(clip.xy * vec2(1.0, uFlip), uOrthographic > 0.0 ? metresOf_(clip.z) : clip.w);
}
#endif
