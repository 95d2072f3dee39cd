// Applies morph targets and then skinning to a vertex. The renderer's own shader reads the result as its attributes.
#ifndef MESH
in vec3 aPosition, aNormal;
in vec4 aTangent;
#endif
uniform highp sampler2D uPoseOffsets;   // for each slot: the offsets in uPoses of its joints and of its morph targets
uniform highp sampler2D uPoses;    // laid out by lib/features/animation/skinned-instance.ts
uniform highp sampler2D uVertices; // laid out by lib/features/animation/vertex-table.ts
// x: the first vertex;  y: the vertex count;  z: sets of four joints per vertex;  w: morph texels per vertex
uniform vec4 uVertexRange;

vec3 posedPosition_, posedNormal_;
vec4 posedTangent_;

// Returns a joint's matrix. Its three rows are stored as the columns of the result.
mat3x4 joint_(float first) {
  uint at = uint(first);
  return mat3x4(ITEM_(uPoses, at), ITEM_(uPoses, at + 1u), ITEM_(uPoses, at + 2u));
}

bool loadPosed_() {
  bool live = loadInstance_();
  uvec4 range = uvec4(uVertexRange);
  uint vertex = uint(gl_VertexID) - range.x - uint(aMergeIndex - uRange.w) * range.y;
  vec4 pose = ITEM_(uPoseOffsets, slot_);
  posedPosition_ = aPosition;
  posedNormal_ = aNormal;
  posedTangent_ = aTangent;

#ifdef MORPHED
  // Only the targets with a nonzero weight are listed, and a weight of 0 ends the list.
  uint next = uint(pose.y);
  for (vec4 target = ITEM_(uPoses, next); target.y != 0.0; next++, target = ITEM_(uPoses, next)) {
    uint at = 2u * range.z * range.y + (uint(target.x) * range.y + vertex) * range.w;
    posedPosition_ += target.y * ITEM_(uVertices, at).xyz;
    if (range.w > 1u) posedNormal_ += target.y * ITEM_(uVertices, at + 1u).xyz;
    if (range.w > 2u) posedTangent_.xyz += target.y * ITEM_(uVertices, at + 2u).xyz;
  }
#endif

#ifdef SKINNED
  mat3x4 skin = mat3x4(0.0);
  uint set = 0u;
  do {
    uint at = 2u * (vertex * range.z + set);
    vec4 joints = pose.x + ITEM_(uVertices, at);
    vec4 weights = ITEM_(uVertices, at + 1u);
    skin += joint_(joints.x) * weights.x;
    if (weights.y > 0.0) skin += joint_(joints.y) * weights.y;
    if (weights.z + weights.w > 0.0) skin += joint_(joints.z) * weights.z + joint_(joints.w) * weights.w;
  } while (++set < range.z);
  // As in toWorldNormal, the cofactor matrix keeps a normal perpendicular to a surface under nonuniform scale.
  mat3 rows = mat3(skin);
  mat3 cofactors = mat3(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1]));
  float side = dot(rows[0], cofactors[0]) < 0.0 ? -1.0 : 1.0;
  posedPosition_ = vec4(posedPosition_, 1.0) * skin;
  posedNormal_ = posedNormal_ * cofactors * side;
  posedTangent_ = vec4(posedTangent_.xyz * rows, posedTangent_.w * side);
#endif
  posedNormal_ *= inversesqrt(max(dot(posedNormal_, posedNormal_), 1e-36));
  return live;
}

#define loadInstance_ loadPosed_
#define aPosition posedPosition_
#define aNormal posedNormal_
#define aTangent posedTangent_
