// What calls the hooks of surface.glsl, once the chunks have had their say.

#ifndef shade_
uniform highp sampler2D uLamps; // laid out by lib/features/graphics/lighting/clustered-lights.ts
uniform highp usampler2D uCells; // and by cell-chains.ts

// The light that leaves a surface for the eye.
vec3 shade_(Surface_ s) {
  vec3 radiance = s.emissive + indirect_(s);
  // Each loop is tested at its end. A software rasteriser runs one that is tested at its start once more than it needs to.
  // With no directional light, the first is black.
  vec3 reaching = sunlight_(s, 0.0);
  int sun = 0;
  do {
    radiance += uLights[2 * sun + 1].rgb * reaching * direct_(s, uLights[2 * sun].xyz);
    reaching = vec3(1.0);
  } while (++sun < int(uLightCount));

#ifdef LAMPS
  // Each cell of the grid starts a chain. A link has a lamp in its low ten bits, and where the next link is above them.
  float slice = uSlices.y - dot(s.position, uBack) * uSlices.x;
  uvec3 cell = uvec3(clamp(vec3(screenOf_(s.position), sqrt(abs(slice))), 0.0, 0.9999) * uGrid);
  uint link = ITEM_(uCells, (cell.z * uint(uGrid.y) + cell.y) * uint(uGrid.x) + cell.x).r;
  if (slice > 0.0 && slice < 1.0 && link > 0u) do {
    uint lamp = (link & 1023u) * 3u;
    link = ITEM_(uCells, link >> 10).r;
    vec4 place = ITEM_(uLamps, lamp);
    vec4 color = ITEM_(uLamps, lamp + 1u);
    // KHR_lights_punctual: the inverse square, in a window that closes at the range, and the square of the cone's ramp.
    vec3 offset = place.xyz - s.position;
    float squared = max(dot(offset, offset), 1e-4);
    float along = squared * place.w;
    float share = max(1.0 - along * along, 0.0) / squared;
    vec3 l = offset * inversesqrt(squared);
    if (color.w > 0.0) {
      float ramp = clamp(dot(ITEM_(uLamps, lamp + 2u), vec4(l, 1.0)), 0.0, 1.0);
      share *= ramp * ramp * lamplight_(s, offset, color.w);
    }
    radiance += color.rgb * share * direct_(s, l);
  } while (link > 0u);
#endif
  return radiance;
}
#endif

// Takes linear light. Call it last: after a discard, derivatives and mipmapped reads are undefined.
void writePixel(vec3 radiance, float alpha) {
#ifdef ALPHA_MASK
  if (alpha < vCoverage_.x) discard;
  alpha = 1.0;
#endif
#ifdef DITHER
  // Two fades of opposite sign cover each pixel exactly once.
  if ((noise_() < abs(vCoverage_.z)) == (vCoverage_.z >= 0.0)) discard;
#endif
  pixel_ = output_(vec4(radiance, alpha * vCoverage_.y));
}
