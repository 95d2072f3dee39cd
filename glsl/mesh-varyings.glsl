// Each stage defines VARYING as `out` or `in` first. A feature that the model lacks is not compiled at all.
#ifdef VERTEX_COLORS
VARYING vec4 vColor;
#else
flat VARYING vec4 vColor;
#endif

#ifdef LIT
VARYING vec3 vPosition; // from the eye
flat VARYING vec3 vEmissive;
flat VARYING vec2 vSurface; // roughness, metallic
#endif
#if defined(NORMAL_MAP) || defined(OCCLUSION_MAP)
flat VARYING vec2 vStrengths; // of those two maps
#endif
#ifdef NORMALS
VARYING vec3 vNormal;
#endif
#ifdef TANGENTS
VARYING vec4 vTangent;
#endif

#ifdef COLOR_MAP
VARYING vec2 vColorUv;
#endif
#ifdef EMISSIVE_MAP
VARYING vec2 vEmissiveUv;
#endif
#ifdef METALLIC_ROUGHNESS_MAP
VARYING vec2 vMetallicRoughnessUv;
#endif
#ifdef NORMAL_MAP
VARYING vec2 vNormalUv;
#endif
#ifdef OCCLUSION_MAP
VARYING vec2 vOcclusionUv;
#endif
