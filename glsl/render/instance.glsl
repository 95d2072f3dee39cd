// Loads the data of the instance being drawn, for every batch renderer's vertex shader. This source follows frame.glsl
// and is prepended to users' shaders, so every engine-private name starts with `u` or ends in `_`.
#define VARYING_ out
#include "varyings.glsl"

#ifdef MESH
in vec3 aPosition, aNormal;
in vec2 aUv, aUv1;
in vec4 aColor, aTangent;
#endif
in float aMergeIndex; // which geometry in the page, or which merged copy of a geometry, this vertex belongs to

uniform highp usampler2D uVisible;  // the slots to draw
uniform highp sampler2D uMatrices;  // for each slot: three rows of a world matrix
// The state of each slot, and the records, are laid out by lib/render/buffers/instance-state-table.ts.
uniform highp sampler2D uInstanceState;
uniform highp sampler2D uRecords;
uniform highp sampler2D uMaterials; // laid out by lib/render/buffers/material-table.ts
// x: this draw's first entry;  y: its object count;  z: merge indices per GPU instance;  w: the first merge index
uniform vec4 uRange;
#ifdef INSTANCE_BUFFER_
// Many instances under one slot, each with its own record: see lib/render/batching/instance-buffer.ts.
// x: the slot;  y: the material;  z: instances per entry;  w: texels per record, negative if mirrored
uniform vec4 uInstanceBuffer;
uniform vec4 uTint;
bool applyInstanceMatrix_(uint); // in instances.vert.glsl
#undef INSTANCE_ATTRIBUTES_
#endif

#ifdef INSTANCE_ATTRIBUTES_
// The same values as in the tables, for large meshes: see lib/render/batching/instance-attributes.ts.
in vec4 instanceRowX_, instanceRowY_, instanceRowZ_;
in vec4 instanceColor_, instanceEmissive_, instanceSurface_; // the first three texels of the material, tinted
in vec4 instanceState_; // x: the opacity;  y: the slot;  z: the material;  w: the record
#endif

mat3 iAxes;   // the instance's axes in world space, including scale
vec3 iOrigin; // its origin, relative to the eye
vec4 iColor;  // its material's color, tinted
vec3 anchor_; // its origin, relative to the floating origin
vec3 emissive_;
vec4 materialSurface_;
uint slot_;
uint material_;
uint record_;

#define MATERIAL_(field) ITEM_(uMaterials, material_ + uint(field))
#define RECORD_(field) ITEM_(uRecords, record_ + uint(field))

// Hooks. To wrap a hook, a chunk writes a function that calls it, and then redefines the hook as that function.
#define deform_(vertex) // moves a mesh's vertex, in local space
#define afterPosition_()       // runs last, when gl_Position is known

struct Vertex_ {
  vec3 position;
  vec3 normal;
};

const vec4 CLIPPED_ = vec4(2.0, 2.0, 2.0, 1.0);

void setMatrix_(vec4 x, vec4 y, vec4 z) {
  iAxes = transpose(mat3(x.xyz, y.xyz, z.xyz));
  anchor_ = vec3(x.w, y.w, z.w);
}

// Reads the instance from the tables. Unused entries are rare, and returning early for them would slow a software
// rasterizer for all other vertices.
bool fetchInstance_() {
  uint n = uint(float(gl_InstanceID) * uRange.z + aMergeIndex - uRange.w);
  bool live = n < uint(uRange.y);
#ifdef INSTANCE_BUFFER_
  slot_ = uint(uInstanceBuffer.x);
  uint perEntry = uint(uInstanceBuffer.z);
  uint texels = uint(abs(uInstanceBuffer.w));
  record_ = (ITEM_(uVisible, uint(uRange.x) + n / perEntry).r * perEntry + n % perEntry) * texels;
  vec4 state = vec4(uInstanceBuffer.y, 0.0, 0.0, 0.0);
  vec4 tint = RECORD_(0) * uTint;
#else
  slot_ = ITEM_(uVisible, uint(uRange.x) + n).r;
  live = live && slot_ > 0u;
  vec4 state = SLOT_(uInstanceState, 1, slot_, 0);
  record_ = uint(state.y);
  vec4 tint = vec4(1.0);
  if (record_ > 0u) tint = RECORD_(0);
  if (state.w > 0.0) record_ = uint(state.w);
#endif

  setMatrix_(SLOT_(uMatrices, 3, slot_, 0), SLOT_(uMatrices, 3, slot_, 1), SLOT_(uMatrices, 3, slot_, 2));
#ifdef MATRICES
  live = live && applyInstanceMatrix_(texels);
#endif

  material_ = uint(state.x);
  iColor = MATERIAL_(0) * vec4(tint.rgb, 1.0);
  vec4 emissiveAndCutoff = MATERIAL_(1);
  emissive_ = emissiveAndCutoff.rgb * tint.rgb;
  materialSurface_ = MATERIAL_(2);
  vCoverage_ = vec3(emissiveAndCutoff.a, tint.a, state.z);
  return live;
}

#ifdef INSTANCE_ATTRIBUTES_
void readInstanceAttributes_() {
  slot_ = uint(instanceState_.y);
  material_ = uint(instanceState_.z);
  record_ = uint(instanceState_.w);
  setMatrix_(instanceRowX_, instanceRowY_, instanceRowZ_);
  iColor = instanceColor_;
  emissive_ = instanceEmissive_.rgb;
  materialSurface_ = instanceSurface_;
  vCoverage_ = vec3(instanceEmissive_.a, instanceState_.x, 0.0);
#ifdef DITHER
  vCoverage_.z = SLOT_(uInstanceState, 1, slot_, 0).z;
#endif
}
#endif

// Returns false if the vertex should be moved to CLIPPED_: an unused copy in the last GPU instance, an empty entry, or
// a fully transparent object.
bool loadInstance_() {
#ifdef INSTANCE_ATTRIBUTES_
  bool live = true;
  readInstanceAttributes_();
#else
  bool live = fetchInstance_();
#endif
  // The large terms cancel first, so the small terms that are added later lose no precision.
  iOrigin = anchor_ - uEyeOffset;
  return live && vCoverage_.y > 0.0;
}

// Transforms a local position to world space, relative to the eye.
vec3 toWorld(vec3 position) {
#ifdef INSTANCE_BUFFER_
  return (anchor_ + iAxes * position) - uEyeOffset; // here it is the position that may be large
#else
  return iOrigin + iAxes * position;
#endif
}

// The result is not normalized. The cofactor matrix is the inverse transpose times the determinant, whose sign is
// divided out.
vec3 toWorldNormal(vec3 normal) {
  mat3 cofactors = mat3(cross(iAxes[1], iAxes[2]), cross(iAxes[2], iAxes[0]), cross(iAxes[0], iAxes[1]));
  return cofactors * normal * (dot(iAxes[0], cofactors[0]) < 0.0 ? -1.0 : 1.0);
}
