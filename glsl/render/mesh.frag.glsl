uniform sampler2D colorMap, emissiveMap, metallicRoughnessMap, normalMap, occlusionMap;

void main() {
  Surface_ s;
#ifdef DETAILED
#ifdef NORMALS
  vec3 n = unit_(gl_FrontFacing ? vNormal : -vNormal);
#else
  vec3 n = unit_(cross(dFdx(vPosition), dFdy(vPosition))) * uFlip;
#endif
  s = surfaceAt_(vColor.rgb, vPosition, n, vSurface.x, vSurface.y);
  s.emissive = vEmissive;
  beforeMaps_(s);
#ifdef NORMAL_MAP
  s.normal = perturbNormal_(s, texture(normalMap, UV_(NORMAL_MAP)), UVS_(NORMAL_MAP), vSurface.z);
#endif
#ifdef METALLIC_ROUGHNESS_MAP
  vec4 factors = texture(metallicRoughnessMap, UV_(METALLIC_ROUGHNESS_MAP));
  s.roughness *= factors.g;
  s.metallic *= factors.b;
#endif
#ifdef EMISSIVE_MAP
  s.emissive *= texture(emissiveMap, UV_(EMISSIVE_MAP)).rgb;
#endif
#ifdef PACKED_OCCLUSION_
  s.occlusion = mix(1.0, factors.r, vSurface.w);
#elif defined(OCCLUSION_MAP)
  s.occlusion = mix(1.0, texture(occlusionMap, UV_(OCCLUSION_MAP)).r, vSurface.w);
#endif
#endif

  vec4 color = vColor;
#ifdef COLOR_MAP
  color *= texture(colorMap, UV_(COLOR_MAP));
#endif
  s.color = color.rgb;
  s.alpha = color.a;
  afterMaps_(s);
#ifndef ALPHA_MASK
  // An opaque material's alpha is ignored, even while a mesh's opacity makes it transparent.
  if (vCoverage_.x >= 0.0) s.alpha = 1.0;
#endif
  writePixel(shade_(s), s.alpha);
}
