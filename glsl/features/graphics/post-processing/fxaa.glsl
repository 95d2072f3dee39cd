// After Lottes 2009, "FXAA": finds which way an edge runs, follows it to its ends, and reads from as far across it as
// the line between those ends would cover.
float lumaAt(vec2 uv) {
  return sqrt(dot(min(textureLod(uPicture, uv, 0.0).rgb, 1.0), vec3(0.299, 0.587, 0.114)));
}

// The luma halfway between two rows. Filtering would mix them before the square root.
float pairAt(vec2 uv, vec2 across) {
  return 0.5 * (lumaAt(uv) + lumaAt(uv + across));
}

// How many pixels along the edge it ends, and how the luma there differs.
vec2 follow(vec2 along, vec2 across, float level, float tolerance) {
  vec2 found = vec2(0.0);
  for (int i = 0; i < 8 && abs(found.y) < tolerance; i++) {
    found.x += i < 4 ? 1.0 : float(i - 2);
    found.y = pairAt(vUv + along * found.x, across) - level;
  }
  return found;
}

vec4 apply(vec4 color) {
  vec2 x = vec2(1.0, 0.0) / vec2(textureSize(uPicture, 0)), y = vec2(0.0, 1.0) / vec2(textureSize(uPicture, 0));
  float middle = lumaAt(vUv);
  vec4 sides = vec4(lumaAt(vUv - x), lumaAt(vUv + x), lumaAt(vUv - y), lumaAt(vUv + y));
  float most = max(middle, max(max(sides.x, sides.y), max(sides.z, sides.w)));
  float range = most - min(middle, min(min(sides.x, sides.y), min(sides.z, sides.w)));
  if (range < max(0.04, 0.125 * most)) return color;

  vec4 corners = vec4(lumaAt(vUv - x - y), lumaAt(vUv + x - y), lumaAt(vUv - x + y), lumaAt(vUv + x + y));
  vec3 bendDown = vec3(corners.x + corners.z, sides.z + sides.w, corners.y + corners.w) - 2.0 * vec3(sides.x, middle, sides.y);
  vec3 bendAcross = vec3(corners.x + corners.y, sides.x + sides.y, corners.z + corners.w) - 2.0 * vec3(sides.z, middle, sides.w);
  bool level = dot(abs(bendDown), vec3(1.0, 2.0, 1.0)) >= dot(abs(bendAcross), vec3(1.0, 2.0, 1.0));
  vec2 steps = (level ? sides.zw : sides.xy) - middle;
  bool first = abs(steps.x) > abs(steps.y);
  float jump = first ? steps.x : steps.y;
  vec2 along = level ? x : y, across = (level ? y : x) * (first ? -1.0 : 1.0);

  vec2 back = follow(-along, across, middle + 0.5 * jump, 0.25 * abs(jump));
  vec2 on = follow(along, across, middle + 0.5 * jump, 0.25 * abs(jump));
  vec2 nearer = back.x < on.x ? back : on;
  float cover = nearer.y * jump > 0.25 * jump * jump ? 0.5 - (nearer.x - 0.5) / (back.x + on.x - 1.0) : 0.0;
  // A speck that is no part of a longer edge is softened too.
  float speck = smoothstep(0.0, 1.0, abs(dot(2.0 * sides + corners, vec4(1.0 / 12.0)) - middle) / range);
  vec4 beyond = textureLod(uPicture, vUv + across, 0.0);
  vec4 mixed = mix(sqrt(min(color, 1.0)), sqrt(min(beyond, 1.0)), max(cover, 0.5 * speck * speck));
  return mixed * mixed;
}
