#include "surface.glsl"
#include "shade.glsl"

uniform sampler2D emissiveMap;
uniform sampler2D metallicRoughnessMap;
uniform sampler2D normalMap;
uniform sampler2D occlusionMap;

// The normal of the front face.
vec3 geometricNormal() {
#ifdef NORMALS
  return normalize(vNormal);
#else
  return normalize(cross(dFdx(vPosition), dFdy(vPosition))) * (gl_FrontFacing ? uFlip : -uFlip);
#endif
}

#ifdef NORMAL_MAP
vec3 mappedNormal(vec3 n) {
#ifdef TANGENTS
  vec3 t = vTangent.xyz;
  vec3 b = cross(n, t) * vTangent.w;
#else
  // Schüler 2013, "Followup: Normal Mapping Without Precomputed Tangents": the frame comes from screen derivatives.
  vec3 acrossX = cross(dFdy(vPosition), n);
  vec3 acrossY = cross(n, dFdx(vPosition));
  float facing = dot(acrossX, dFdx(vPosition)) < 0.0 ? -1.0 : 1.0;
  vec3 t = (acrossX * dFdx(vNormalUv.x) + acrossY * dFdy(vNormalUv.x)) * facing;
  // In glTF, green points up the image while v runs down it.
  vec3 b = (acrossX * dFdx(vNormalUv.y) + acrossY * dFdy(vNormalUv.y)) * -facing;
#endif
  t *= inversesqrt(max(dot(t, t), 1e-36));
  b *= inversesqrt(max(dot(b, b), 1e-36));
  vec3 bump = texture(normalMap, vNormalUv).xyz * 2.0 - 1.0;
  return normalize((t * bump.x + b * bump.y) * vStrengths.x + n * bump.z);
}
#endif

void main() {
  vec4 color = baseColor();
  vec2 roughMetal = vSurface;
  vec3 emissive = vEmissive;
  vec3 ambient = uAmbient;
  vec3 n = geometricNormal();
#ifdef NORMAL_MAP
  n = mappedNormal(n);
#endif
#ifdef SPECULAR_FACTOR
  convertGlossy(texture(metallicRoughnessMap, vMetallicRoughnessUv), color, roughMetal);
#elif defined(METALLIC_ROUGHNESS_MAP)
  roughMetal *= texture(metallicRoughnessMap, vMetallicRoughnessUv).gb;
#endif
#ifdef EMISSIVE_MAP
  emissive *= texture(emissiveMap, vEmissiveUv).rgb;
#endif
#ifdef OCCLUSION_MAP
  ambient *= mix(1.0, texture(occlusionMap, vOcclusionUv).r, vStrengths.y);
#endif
  if (!gl_FrontFacing) n = -n;
  writePixel(emissive + ambient * color.rgb + reflectLights_(color.rgb, vPosition, n, roughMetal.x, roughMetal.y), color.a);
}
