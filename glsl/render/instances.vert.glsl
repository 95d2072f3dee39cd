// Puts a thing where the matrix at the end of its record says, within its slot. False if it is not for this draw.
bool placeByRecord_(uint texels) {
  vec4 x = RECORD_(texels - 3u), y = RECORD_(texels - 2u), z = RECORD_(texels - 1u);
  anchor_ += iAxes * vec3(x.w, y.w, z.w);
  iAxes *= transpose(mat3(x.xyz, y.xyz, z.xyz));
  // Mirrored instances wind the other way, so they have a draw of their own.
  return (dot(x.xyz, cross(y.xyz, z.xyz)) < 0.0) == (uBulk.w < 0.0);
}

// Its positions are small, as a mesh's are.
#define toWorld(position) (iOrigin + iAxes * (position))
