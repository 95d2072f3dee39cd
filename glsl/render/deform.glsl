// Morphs and then skins a vertex, ahead of any renderer's own text, which reads the result as its attributes.
#ifndef MESH
in vec3 aPosition, aNormal;
in vec4 aTangent;
#endif
uniform highp sampler2D uPoseOf;   // by slot: where in uPoses its joints start, and its morph targets
uniform highp sampler2D uPoses;    // laid out by lib/features/animation/skinned-instance.ts
uniform highp sampler2D uVertices; // and by vertex-table.ts
uniform vec4 uVertexRange; // x: the first vertex;  y: how many;  z: a vertex's sets of four joints;  w: its texels in a target

vec3 posedPosition_, posedNormal_;
vec4 posedTangent_;

// Three rows, which are the columns here.
mat3x4 joint_(float first) {
  uint at = uint(first);
  return mat3x4(ITEM_(uPoses, at), ITEM_(uPoses, at + 1u), ITEM_(uPoses, at + 2u));
}

bool loadPosed_() {
  bool live = loadInstance_();
  uvec4 range = uvec4(uVertexRange);
  uint vertex = uint(gl_VertexID) - range.x - uint(aSeat - uRange.w) * range.y;
  vec4 pose = ITEM_(uPoseOf, slot_);
  posedPosition_ = aPosition;
  posedNormal_ = aNormal;
  posedTangent_ = aTangent;

#ifdef MORPHED
  // Only the targets that have any weight are listed, and a weight of 0 ends the list.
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
  // As in toWorldNormal, the cofactors keep a normal square to a surface that is stretched unevenly.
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
