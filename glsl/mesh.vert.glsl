#include "frame.glsl"
#include "table.glsl"
#define VARYING out
#include "mesh-varyings.glsl"

in vec3 aPosition;
in float aSeat; // which of the geometry's merged copies this vertex belongs to
in vec3 aNormal;
in vec2 aUv;
in vec2 aUv1;
in vec4 aColor;

uniform highp usampler2D uVisible;   // the slots to draw, grouped by geometry
uniform highp sampler2D uMatrices;   // by slot: three rows of a world matrix
uniform highp usampler2D uMaterialOf; // by slot: an index into uMaterials
uniform highp sampler2D uMaterials;  // laid out by lib/render/material-table.ts
uniform vec4 uRange;                 // x, y: this draw's stretch of uVisible;  z: the copies in one instance

#define MATERIAL(field) RECORD(uMaterials, MATERIALS_PER_ROW, MATERIAL_TEXELS, material, field)

// Each map has a 2×3 transform in two texels. The spare number of the first picks the set of coordinates.
vec2 mapUv(uint material, int field) {
  vec4 u = MATERIAL(field);
  vec3 uv = vec3(u.w > 0.0 ? aUv1 : aUv, 1.0);
  return vec2(dot(u.xyz, uv), dot(MATERIAL(field + 1).xyz, uv));
}

void main() {
  float place = uRange.x + float(gl_InstanceID) * uRange.z + aSeat;
  uint slot = RECORD(uVisible, VISIBLE_PER_ROW, 1, uint(place), 0).r;
  uint material = RECORD(uMaterialOf, SLOTS_PER_ROW, 1, slot, 0).r;
  vec4 x = RECORD(uMatrices, SLOTS_PER_ROW, 3, slot, 0);
  vec4 y = RECORD(uMatrices, SLOTS_PER_ROW, 3, slot, 1);
  vec4 z = RECORD(uMatrices, SLOTS_PER_ROW, 3, slot, 2);

  // The two large numbers cancel first, so the small one loses nothing.
  vec3 position = (vec3(x.w, y.w, z.w) - uEye.xyz) + aPosition * mat3(x.xyz, y.xyz, z.xyz);
  // The last instance may have more copies than there are meshes left. Those are put outside the clip volume.
  gl_Position = place < uRange.y ? uViewProjection * vec4(position, 1.0) : vec4(2.0, 2.0, 2.0, 1.0);

  vColor = MATERIAL(0);
#ifdef VERTEX_COLORS
  vColor *= aColor;
#endif
#ifdef POINTS
  gl_PointSize = 2.0;
#endif
#ifdef ALPHA_MASK
  vCutoff = MATERIAL(1).a;
#endif
#ifdef LIT
  vPosition = position;
  vEmissive = MATERIAL(1).rgb;
  vSurface = MATERIAL(2);
#endif
#ifdef NORMALS
  // The cofactor matrix is the inverse transpose times the determinant: all it needs is its sign put right.
  mat3 cofactors = mat3(cross(y.xyz, z.xyz), cross(z.xyz, x.xyz), cross(x.xyz, y.xyz));
  vNormal = aNormal * cofactors * (dot(x.xyz, cofactors[0]) < 0.0 ? -1.0 : 1.0);
#endif

  // A map's define is the texel at which its transform starts.
#ifdef COLOR_MAP
  vColorUv = mapUv(material, COLOR_MAP);
#endif
#ifdef EMISSIVE_MAP
  vEmissiveUv = mapUv(material, EMISSIVE_MAP);
#endif
#ifdef METALLIC_ROUGHNESS_MAP
  vMetallicRoughnessUv = mapUv(material, METALLIC_ROUGHNESS_MAP);
#endif
#ifdef NORMAL_MAP
  vNormalUv = mapUv(material, NORMAL_MAP);
#endif
#ifdef OCCLUSION_MAP
  vOcclusionUv = mapUv(material, OCCLUSION_MAP);
#endif
}
