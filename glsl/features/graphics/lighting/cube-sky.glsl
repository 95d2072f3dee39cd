#include "panorama.glsl"
uniform sampler2D pxColorMap, nxColorMap, pyColorMap, nyColorMap, pzColorMap, nzColorMap;

// The faces are oriented as in table 3.21 of the OpenGL ES 3.0 specification.
vec3 radiance(vec3 d, float spread) {
  vec3 size = abs(d);
  float lod = log2(max(spread * float(textureSize(pxColorMap, 0).x) * 0.5, 1.0));
#define FACE_(map, s, t, major) return textureLod(map, vec2(s, t) / major * 0.5 + 0.5, lod).rgb
  if (size.x >= max(size.y, size.z)) {
    if (d.x > 0.0) FACE_(pxColorMap, -d.z, -d.y, size.x);
    FACE_(nxColorMap, d.z, -d.y, size.x);
  }
  if (size.y >= size.z) {
    if (d.y > 0.0) FACE_(pyColorMap, d.x, d.z, size.y);
    FACE_(nyColorMap, d.x, -d.z, size.y);
  }
  if (d.z > 0.0) FACE_(pzColorMap, d.x, -d.y, size.z);
  FACE_(nzColorMap, -d.x, -d.y, size.z);
}
