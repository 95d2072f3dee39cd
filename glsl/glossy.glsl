// Put in front of lit.frag.glsl for a specular-glossiness map, after a define of SPECULAR_FACTOR. It finds, for one pixel,
// the metallic-roughness surface that reflects as much head on, as lib/formats/gltf/materials.ts does for plain factors.
precision highp float;

float brightness(vec3 c) {
  return sqrt(dot(c * c, vec3(0.299, 0.587, 0.114)));
}

void convertGlossy(vec4 texel, inout vec4 color, inout vec2 roughMetal) {
  const float F0 = 0.04;
  // The map is sampled as plain numbers, for its alpha's sake, and its colour is sRGB.
  vec3 linear = mix(pow((texel.rgb + 0.055) / 1.055, vec3(2.4)), texel.rgb / 12.92, lessThanEqual(texel.rgb, vec3(0.04045)));
  vec3 specular = linear * SPECULAR_FACTOR;
  float scattered = (1.0 - max(specular.r, max(specular.g, specular.b))) / (1.0 - F0);
  float b = brightness(color.rgb) * scattered + brightness(specular) - 2.0 * F0;
  float c = F0 - brightness(specular);
  float metallic = c >= 0.0 ? 0.0 : clamp((sqrt(b * b - 4.0 * F0 * c) - b) / (2.0 * F0), 0.0, 1.0);
  color.rgb = min(color.rgb * scattered + max(specular - F0 * (1.0 - metallic), 0.0), 1.0);
  roughMetal = vec2(1.0 - (1.0 - roughMetal.x) * texel.a, metallic);
}
