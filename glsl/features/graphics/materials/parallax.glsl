// Parallax occlusion mapping (Tatarchuk 2006): walks down the ray from the eye until it is under the height map.
vec3 shift(Surface s) {
  vec2 start = uvs.map;
  float NoV = abs(dot(s.facing, s.view));
  vec3 run = (s.facing * dot(s.facing, s.view) - s.view) / max(NoV, 0.15) * params.depth;
  vec2 stretch = slide(s, start, run), across = dFdx(start), down = dFdy(start);
  float stride = 1.0 / floor(mix(params.steps, params.steps * 0.5, NoV));
  float sunk = 0.0, gap = 0.0, last = 0.0;
  for (; sunk < 1.0 + stride; sunk += stride) {
    last = gap;
    gap = 1.0 - textureGrad(samplers.map, start + stretch * sunk, across, down).r - sunk;
    if (gap <= 0.0) break;
  }
  // Between the last two steps, the map is taken to be straight.
  return has.map ? run * (sunk + stride * gap / max(last - gap, 1e-6)) : vec3(0.0);
}
