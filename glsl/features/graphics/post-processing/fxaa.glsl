// After Lottes 2009, "FXAA": finds an edge's direction, searches for its ends, and blends across the edge by the
// coverage of the line between those ends.
float lumaAt(vec2 uv) {
  return sqrt(dot(min(textureLod(uColor, uv, 0.0).rgb, 1.0), vec3(0.299, 0.587, 0.114)));
}

// The luma halfway between two rows. Filtering would mix them before the square root.
float pairAt(vec2 uv, vec2 across) {
  return 0.5 * (lumaAt(uv) + lumaAt(uv + across));
}

// Returns the distance to the end of the edge in pixels, and the luma difference there.
vec2 searchEdge(vec2 along, vec2 across, float level, float tolerance) {
  vec2 found = vec2(0.0);
  for (int i = 0; i < 8 && abs(found.y) < tolerance; i++) {
    found.x += i < 4 ? 1.0 : float(i - 2);
    found.y = pairAt(vUv + along * found.x, across) - level;
  }
  return found;
}

vec4 apply(vec4 color) {
  vec2 x = vec2(1.0, 0.0) / vec2(textureSize(uColor, 0)), y = vec2(0.0, 1.0) / vec2(textureSize(uColor, 0));
  float middle = lumaAt(vUv);
  vec4 sides = vec4(lumaAt(vUv - x), lumaAt(vUv + x), lumaAt(vUv - y), lumaAt(vUv + y));
  float maxLuma = max(middle, max(max(sides.x, sides.y), max(sides.z, sides.w)));
  float range = maxLuma - min(middle, min(min(sides.x, sides.y), min(sides.z, sides.w)));
  if (range < max(0.04, 0.125 * maxLuma)) return color;

  vec4 corners = vec4(lumaAt(vUv - x - y), lumaAt(vUv + x - y), lumaAt(vUv - x + y), lumaAt(vUv + x + y));
  vec3 curvatureY = vec3(corners.x + corners.z, sides.z + sides.w, corners.y + corners.w) - 2.0 * vec3(sides.x, middle, sides.y);
  vec3 curvatureX = vec3(corners.x + corners.y, sides.x + sides.y, corners.z + corners.w) - 2.0 * vec3(sides.z, middle, sides.w);
  bool level = dot(abs(curvatureY), vec3(1.0, 2.0, 1.0)) >= dot(abs(curvatureX), vec3(1.0, 2.0, 1.0));
  vec2 steps = (level ? sides.zw : sides.xy) - middle;
  bool first = abs(steps.x) > abs(steps.y);
  float lumaStep = first ? steps.x : steps.y;
  vec2 along = level ? x : y, across = (level ? y : x) * (first ? -1.0 : 1.0);

  vec2 back = searchEdge(-along, across, middle + 0.5 * lumaStep, 0.25 * abs(lumaStep));
  vec2 forward = searchEdge(along, across, middle + 0.5 * lumaStep, 0.25 * abs(lumaStep));
  vec2 nearer = back.x < forward.x ? back : forward;
  float coverage = nearer.y * lumaStep > 0.25 * lumaStep * lumaStep ? 0.5 - (nearer.x - 0.5) / (back.x + forward.x - 1.0) : 0.0;
  // Subpixel features that are not part of a longer edge are softened too.
  float subpixel = smoothstep(0.0, 1.0, abs(dot(2.0 * sides + corners, vec4(1.0 / 12.0)) - middle) / range);
  vec4 beyond = textureLod(uColor, vUv + across, 0.0);
  vec4 mixed = mix(sqrt(min(color, 1.0)), sqrt(min(beyond, 1.0)), max(coverage, 0.5 * subpixel * subpixel));
  return mixed * mixed;
}
