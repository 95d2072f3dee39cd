// Applies the matrix at the end of an instance's record, relative to its slot. Returns false if another draw handles
// it.
bool applyInstanceMatrix_(uint texels) {
  vec4 x = RECORD_(texels - 3u);
  vec4 y = RECORD_(texels - 2u);
  vec4 z = RECORD_(texels - 1u);
  anchor_ += iAxes * vec3(x.w, y.w, z.w);
  iAxes *= transpose(mat3(x.xyz, y.xyz, z.xyz));
  // Mirrored instances have the opposite winding, so they have a draw call of their own.
  return (dot(x.xyz, cross(y.xyz, z.xyz)) < 0.0) == (uInstanceBuffer.w < 0.0);
}

// An instance's local positions are small, like a mesh's, so the ordinary transform is precise enough.
#define toWorld(position) (iOrigin + iAxes * (position))
