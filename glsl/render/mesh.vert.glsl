// Each map has a 2×3 UV transform in two texels. The w component of the first texel selects the UV set.
vec2 transformedUv_(int map) {
  vec4 u = MATERIAL_(3 + 2 * map);
  vec3 uv = vec3(u.w > 0.0 ? aUv1 : aUv, 1.0);
  return vec2(dot(u.xyz, uv), dot(MATERIAL_(4 + 2 * map).xyz, uv));
}

void main() {
  bool live = loadInstance_();
  vColor = iColor;
#ifdef VERTEX_COLORS
  vColor *= aColor;
#endif
#if defined(SHARED_UV_)
  vUvs = SHARED_UV_;
#elif MAPS > 0
  for (int i = 0; i < MAPS; i++) {
    vec2 uv = transformedUv_(i);
    vUvs[i / 2] = i % 2 > 0 ? vec4(vUvs[i / 2].xy, uv) : uv.xyxy;
  }
#endif

  Vertex_ v = Vertex_(aPosition, aNormal);
  deform_(v);
  vec3 position = toWorld(v.position);
  gl_Position = live ? uViewProjection * vec4(position, 1.0) : CLIPPED_;
#ifdef POINTS
  gl_PointSize = 1.0;
#endif
#ifdef DETAILED
  vPosition = position;
  vEmissive = emissive_;
  vSurface = materialSurface_;
#ifdef NORMALS
  vNormal = toWorldNormal(v.normal);
#endif
#ifdef TANGENTS
  vTangent = vec4(iAxes * aTangent.xyz, aTangent.w * sign(determinant(iAxes)));
#endif
#endif
  afterPosition_();
}
