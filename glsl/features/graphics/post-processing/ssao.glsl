// Estimates ambient occlusion from depth alone (McGuire et al. 2012, "Scalable Ambient Obscurance").
uniform sampler2D depths;
uniform float radius, intensity, samples;

// Depth is known only at pixel centers. Sampled anywhere else, a flat floor would look like stairs.
vec3 pointAt(vec2 pixel) {
  vec2 size = vec2(textureSize(depths, 0));
  vec2 uv = (clamp(floor(pixel), vec2(0.0), size - 1.0) + 0.5) / size;
  return positionAt(uv, depthAt(depths, uv));
}

// Returns the surface's tangent along a screen axis, from the straighter side, which does not cross an edge.
vec3 tangentAlong(vec3 p, vec2 pixel, vec2 axis) {
  vec3 forward = pointAt(pixel + axis) - p, back = p - pointAt(pixel - axis);
  float forwardCurvature = length(pointAt(pixel + 2.0 * axis) - p - 2.0 * forward), backCurvature = length(p - pointAt(pixel - 2.0 * axis) - 2.0 * back);
  return length(back) == 0.0 || (length(forward) > 0.0 && forwardCurvature < backCurvature) ? forward : back;
}

vec4 apply(vec4 unused) {
  vec2 pixel = gl_FragCoord.xy;
  vec3 p = pointAt(pixel);
  vec3 n = unit_(cross(tangentAlong(p, pixel, vec2(0.0, 1.0)), tangentAlong(p, pixel, vec2(1.0, 0.0))));
  float pixelRadius = min(radius * uPixelsPerMeter / (uOrthographic > 0.0 ? 1.0 : -dot(p, uBack)), 0.25 * uViewport.y);
  // Each pixel of a 4×4 tile has a different spiral, and the blur then averages exactly one tile.
  ivec2 tilePixel = ivec2(pixel) & 3;
  float jitter = float((tilePixel.x * 4 + tilePixel.y) * 7 & 15) / 16.0, occluded = 0.0;
  for (float i = 0.0; i < samples; i++) {
    float angle = i * 2.39996323 + float(tilePixel.x * 4 + tilePixel.y) * PI_ / 8.0;
    vec3 to = pointAt(pixel + vec2(cos(angle), sin(angle)) * (1.0 + pixelRadius * (i + jitter) / samples)) - p;
    float relativeDistance = length(to) / radius;
    occluded += max(dot(unit_(to), n) - 0.1, 0.0) * (1.0 - smoothstep(0.6, 1.6, relativeDistance));
  }
  return vec4(max(1.0 - 2.0 * intensity * occluded / samples, 0.0));
}
