#include "instance.glsl"
#define VARYING out
#include "mesh-varyings.glsl"

in vec3 aPosition;
in vec3 aNormal;
in vec2 aUv;
in vec2 aUv1;
in vec4 aColor;
in vec4 aTangent;

// Each map has a 2×3 transform in two texels. The spare number of the first picks the set of coordinates.
vec2 mapUv(int field) {
  vec4 u = MATERIAL_(field);
  vec3 uv = vec3(u.w > 0.0 ? aUv1 : aUv, 1.0);
  return vec2(dot(u.xyz, uv), dot(MATERIAL_(field + 1).xyz, uv));
}

void main() {
  bool live = loadInstance_();
  vec3 position = toWorld(aPosition);
  gl_Position = live ? uViewProjection * vec4(position, 1.0) : NOWHERE_;

  vColor = iColor;
#ifdef VERTEX_COLORS
  vColor *= aColor;
#endif
#ifdef POINTS
  gl_PointSize = 2.0;
#endif
#ifdef LIT
  vPosition = position;
  vEmissive = emissive_;
  vSurface = MATERIAL_(2).xy;
#endif
#if defined(NORMAL_MAP) || defined(OCCLUSION_MAP)
  vStrengths = MATERIAL_(2).zw;
#endif
#ifdef NORMALS
  vNormal = toWorldNormal(aNormal);
#endif
#ifdef TANGENTS
  vTangent = vec4(iAxes * aTangent.xyz, aTangent.w * sign(determinant(iAxes)));
#endif

  // A map's define is the texel at which its transform starts.
#ifdef COLOR_MAP
  vColorUv = mapUv(COLOR_MAP);
#endif
#ifdef EMISSIVE_MAP
  vEmissiveUv = mapUv(EMISSIVE_MAP);
#endif
#ifdef METALLIC_ROUGHNESS_MAP
  vMetallicRoughnessUv = mapUv(METALLIC_ROUGHNESS_MAP);
#endif
#ifdef NORMAL_MAP
  vNormalUv = mapUv(NORMAL_MAP);
#endif
#ifdef OCCLUSION_MAP
  vOcclusionUv = mapUv(OCCLUSION_MAP);
#endif
}
