// Parallax occlusion mapping (Tatarchuk 2006): marches along the view ray until it is below the height map.
vec3 shift(Surface s) {
  vec2 start = uvs.map;
  float NoV = abs(dot(s.facing, s.view));
  vec3 maxOffset = (s.facing * dot(s.facing, s.view) - s.view) / max(NoV, 0.15) * params.depth;
  vec2 uvOffset = slide(s, start, maxOffset), uvDx = dFdx(start), uvDy = dFdy(start);
  float stepSize = 1.0 / floor(mix(params.steps, params.steps * 0.5, NoV));
  float rayDepth = 0.0, gap = 0.0, lastGap = 0.0;
  for (; rayDepth < 1.0 + stepSize; rayDepth += stepSize) {
    lastGap = gap;
    gap = 1.0 - textureGrad(samplers.map, start + uvOffset * rayDepth, uvDx, uvDy).r - rayDepth;
    if (gap <= 0.0) break;
  }
  // Interpolate linearly between the last two steps.
  return has.map ? maxOffset * (rayDepth + stepSize * gap / max(lastGap - gap, 1e-6)) : vec3(0.0);
}
