// How much of the sky is hidden by what lies near, from depth alone (McGuire et al. 2012, "Scalable Ambient Obscurance").
uniform sampler2D depths;
uniform float radius, intensity, samples;

// Depth is known at the centres of pixels. Taken from anywhere else, a flat floor would seem to be stairs.
vec3 pointAt(vec2 pixel) {
  vec2 size = vec2(textureSize(depths, 0));
  vec2 uv = (clamp(floor(pixel), vec2(0.0), size - 1.0) + 0.5) / size;
  return positionAt(uv, depthAt(depths, uv));
}

// The surface's run along an axis, from whichever side goes on straighter and so is not over an edge.
vec3 runAlong(vec3 p, vec2 pixel, vec2 axis) {
  vec3 on = pointAt(pixel + axis) - p, back = p - pointAt(pixel - axis);
  float onBend = length(pointAt(pixel + 2.0 * axis) - p - 2.0 * on), backBend = length(p - pointAt(pixel - 2.0 * axis) - 2.0 * back);
  return length(back) == 0.0 || (length(on) > 0.0 && onBend < backBend) ? on : back;
}

vec4 apply(vec4 unused) {
  vec2 pixel = gl_FragCoord.xy;
  vec3 p = pointAt(pixel);
  vec3 n = unit_(cross(runAlong(p, pixel, vec2(0.0, 1.0)), runAlong(p, pixel, vec2(1.0, 0.0))));
  float reach = min(radius * uPixelsPerMeter / (uOrthographic > 0.0 ? 1.0 : -dot(p, uBack)), 0.25 * uViewport.y);
  // Each pixel of a 4×4 tile has a spiral of its own, and the blur then takes in exactly one tile.
  ivec2 seat = ivec2(pixel) & 3;
  float own = float((seat.x * 4 + seat.y) * 7 & 15) / 16.0, hidden = 0.0;
  for (float i = 0.0; i < samples; i++) {
    float angle = i * 2.39996323 + float(seat.x * 4 + seat.y) * PI_ / 8.0;
    vec3 to = pointAt(pixel + vec2(cos(angle), sin(angle)) * (1.0 + reach * (i + own) / samples)) - p;
    float apart = length(to) / radius;
    hidden += max(dot(unit_(to), n) - 0.1, 0.0) * (1.0 - smoothstep(0.6, 1.6, apart));
  }
  return vec4(max(1.0 - 2.0 * intensity * hidden / samples, 0.0));
}
