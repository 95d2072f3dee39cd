// Each stage defines VARYING_ as `out` or `in` first. A feature that the model lacks is not compiled at all.
flat VARYING_ vec3 vCoverage_; // x: the alpha cutoff, or -1 if transparent;  y: the opacity;  z: the dithered fade

#ifdef MESH
#ifndef VERTEX_COLORS
flat
#endif
VARYING_ vec4 vColor;
#ifdef DETAILED
VARYING_ vec3 vPosition; // relative to the eye
flat VARYING_ vec3 vEmissive;
flat VARYING_ vec4 vSurface; // roughness, metallic, and the strengths of the normal and occlusion maps
#ifdef NORMALS
VARYING_ vec3 vNormal;
#endif
#ifdef TANGENTS
VARYING_ vec4 vTangent;
#endif
#endif
#if defined(SHARED_UV_)
// All maps have the same UVs, and SHARED_UV_ is the expression for them.
VARYING_ vec2 vUvs;
#define UVS_(i) vUvs
#elif MAPS > 0
// Two UVs are packed in each vector, since a GPU may allow only 15 varyings. Each map's define is its index here.
VARYING_ vec4 vUvs[MAPS + 1 >> 1];
#define UVS_(i) (i % 2 > 0 ? vUvs[i / 2].zw : vUvs[i / 2].xy)
#endif
#endif
