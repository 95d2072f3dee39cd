// The functions that call the hooks of surface.glsl. This source follows the chunks, which may have redefined the
// hooks.

#ifndef shade_
uniform highp sampler2D uPunctualLights; // laid out by lib/features/graphics/lighting/clustered-lights.ts
uniform highp usampler2D uClusters; // laid out by lib/features/graphics/lighting/cluster-light-lists.ts

// Returns the radiance that leaves a surface toward the eye.
vec3 shade_(Surface_ s) {
  vec3 radiance = s.emissive + indirect_(s);
  // These loops are do-while, because a software rasterizer runs a for or while loop once more than it needs to.
  // With no directional light, the first light is black.
  vec3 visibility = directionalVisibility_(s, 0.0);
  int i = 0;
  do {
    radiance += uLights[2 * i + 1].rgb * visibility * direct_(s, uLights[2 * i].xyz);
    visibility = vec3(1.0);
  } while (++i < int(uLightCount));

#ifdef PUNCTUAL_LIGHTS_
  // Each cluster is the head of a linked list. A link has a light's index in its low ten bits, and the address of the
  // next link in the bits above.
  float slice = uClusterSlices.y - dot(s.position, uBack) * uClusterSlices.x;
  uvec3 cell = uvec3(clamp(vec3(screenUvOf_(s.position), sqrt(abs(slice))), 0.0, 0.9999) * uClusterGrid);
  uint link = ITEM_(uClusters, (cell.z * uint(uClusterGrid.y) + cell.y) * uint(uClusterGrid.x) + cell.x).r;
  if (slice > 0.0 && slice < 1.0 && link > 0u) do {
    uint light = (link & 1023u) * 3u;
    link = ITEM_(uClusters, link >> 10).r;
    vec4 position = ITEM_(uPunctualLights, light);
    vec4 color = ITEM_(uPunctualLights, light + 1u);
    // KHR_lights_punctual: inverse-square falloff, windowed to reach 0 at the range, times the squared cone ramp.
    vec3 offset = position.xyz - s.position;
    float distanceSquared = max(dot(offset, offset), 1e-4);
    float ratioSquared = distanceSquared * position.w;
    float attenuation = max(1.0 - ratioSquared * ratioSquared, 0.0) / distanceSquared;
    vec3 l = offset * inversesqrt(distanceSquared);
    if (color.w > 0.0) {
      float ramp = clamp(dot(ITEM_(uPunctualLights, light + 2u), vec4(l, 1.0)), 0.0, 1.0);
      attenuation *= ramp * ramp * punctualVisibility_(s, offset, color.w);
    }
    radiance += color.rgb * attenuation * direct_(s, l);
  } while (link > 0u);
#endif
  return radiance;
}
#endif

// Outputs a linear color. Call it last: after a discard, derivatives and mipmapped reads are undefined.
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
