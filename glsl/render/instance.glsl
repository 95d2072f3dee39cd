// How every batch renderer's vertex shader finds the thing that it is drawing. This text is put in front of users' own,
// so whatever is not for them starts with `u` or ends in `_`.
// It follows frame.glsl.
#define VARYING_ out
#include "varyings.glsl"

#ifdef MESH
in vec3 aPosition, aNormal;
in vec2 aUv, aUv1;
in vec4 aColor, aTangent;
#endif
in float aSeat; // which of a page's geometries, or which copy of one, this vertex belongs to

uniform highp usampler2D uVisible;  // the slots to draw
uniform highp sampler2D uMatrices;  // by slot: three rows of a world matrix
uniform highp sampler2D uLooks;     // by slot, and laid out by lib/render/buffers/instance-state-table.ts, as are the records
uniform highp sampler2D uRecords;
uniform highp sampler2D uMaterials; // laid out by lib/render/buffers/material-table.ts
uniform vec4 uRange; // x: where this draw's entries start;  y: its things;  z: the seats of one instance;  w: the first
#ifdef BULK
// Many things at one slot, with a record each: see lib/render/batching/instance-buffer.ts.
uniform vec4 uBulk; // x: the slot;  y: the material;  z: things to an entry;  w: texels to a record, negative if mirrored
uniform vec4 uTint;
bool placeByRecord_(uint); // in instances.vert.glsl
#endif

mat3 iAxes;   // the thing's axes in the world, scale included
vec3 iOrigin; // its origin, from the eye
vec4 iColor;  // its material's colour, tinted
vec3 anchor_;  // its origin, from that of the matrices
vec3 emissive_;
uint slot_;
uint material_;
uint record_;

#define MATERIAL_(field) ITEM_(uMaterials, material_ + uint(field))
#define RECORD_(field) ITEM_(uRecords, record_ + uint(field))

// Hooks. A chunk wraps one: it writes a function that calls the hook, and then defines the hook as that function.
#define deform_(vertex) // moves a mesh's vertex, in its own space
#define placed_()       // runs last, when gl_Position is known

struct Vertex_ {
  vec3 position;
  vec3 normal;
};

const vec4 NOWHERE_ = vec4(2.0, 2.0, 2.0, 1.0);

// False if the vertex should go NOWHERE_: a spare copy in the last instance, a blank seat, or something with no opacity.
// Those are few, and returning early would slow a software rasteriser down for all the rest.
bool loadInstance_() {
  uint n = uint(float(gl_InstanceID) * uRange.z + aSeat - uRange.w);
  bool live = n < uint(uRange.y);
#ifdef BULK
  slot_ = uint(uBulk.x);
  uint each = uint(uBulk.z), texels = uint(abs(uBulk.w));
  record_ = (ITEM_(uVisible, uint(uRange.x) + n / each).r * each + n % each) * texels;
  vec4 looks = vec4(uBulk.y, 0.0, 0.0, 0.0);
  vec4 tint = RECORD_(0) * uTint;
#else
  slot_ = ITEM_(uVisible, uint(uRange.x) + n).r;
  live = live && slot_ > 0u;
  vec4 looks = SLOT_(uLooks, 1, slot_, 0);
  record_ = uint(looks.y);
  vec4 tint = vec4(1.0);
  if (record_ > 0u) tint = RECORD_(0);
  if (looks.w > 0.0) record_ = uint(looks.w);
#endif

  vec4 x = SLOT_(uMatrices, 3, slot_, 0);
  vec4 y = SLOT_(uMatrices, 3, slot_, 1);
  vec4 z = SLOT_(uMatrices, 3, slot_, 2);
  iAxes = transpose(mat3(x.xyz, y.xyz, z.xyz));
  anchor_ = vec3(x.w, y.w, z.w);
#ifdef MATRICES
  live = live && placeByRecord_(texels);
#endif
  // The large numbers cancel first, so the small ones that are added later lose nothing.
  iOrigin = anchor_ - uEyeOffset;

  material_ = uint(looks.x);
  iColor = MATERIAL_(0) * vec4(tint.rgb, 1.0);
  vec4 glow = MATERIAL_(1);
  emissive_ = glow.rgb * tint.rgb;
  vCoverage_ = vec3(glow.a, tint.a, looks.z);
  return live && tint.a > 0.0;
}

// From the eye.
vec3 toWorld(vec3 position) {
#ifdef BULK
  return (anchor_ + iAxes * position) - uEyeOffset; // here it is the position that may be large
#else
  return iOrigin + iAxes * position;
#endif
}

// Not of length 1. The cofactor matrix is the inverse transpose times the determinant, whose sign is put right.
vec3 toWorldNormal(vec3 normal) {
  mat3 cofactors = mat3(cross(iAxes[1], iAxes[2]), cross(iAxes[2], iAxes[0]), cross(iAxes[0], iAxes[1]));
  return cofactors * normal * (dot(iAxes[0], cofactors[0]) < 0.0 ? -1.0 : 1.0);
}
