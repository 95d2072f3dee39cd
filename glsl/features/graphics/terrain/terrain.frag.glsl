// Paints a terrain's layers. lib/features/graphics/terrain/layers.ts fills the uniforms, and defines each layer's maps.
#ifdef DETAILED
uniform sampler2D uNormals, uSplat;
uniform sampler2D uColor0, uColor1, uColor2, uColor3, uBumps0, uBumps1, uBumps2, uBumps3;
uniform vec4 uGround;
uniform vec4 uTiles; // how often each layer's maps repeat in a metre
uniform vec4 uPaint0, uPaint1, uPaint2, uPaint3; // colour, and roughness
uniform vec4 uLowest, uHighest, uFlattest, uSteepest; // where each lies
uniform vec4 uEdges; // over how many metres and radians one gives way to another

in vec3 vGround_;
flat in mat3 vTurn_;
#ifdef FACETS
centroid in vec4 vCell_; // or a multisampled pixel on an edge would take the next facet's colour
#endif

vec4 within_(vec4 least, vec4 most, float value, float edge) {
  return smoothstep(-0.5, 0.5, (value - least) / edge) * smoothstep(-0.5, 0.5, (most - value) / edge);
}

void paint_(inout Surface_ s) {
  vec3 at = vGround_;
#ifdef FACETS
  // The grid has no normals, so the surface has come facing as its triangle does. This is that in the terrain's own space.
  vec3 n = unit_(cross(dFdx(at), dFdy(at)));
  n *= sign(n.y);
  // Each cell is cut from its top right to its bottom left. This goes to the centre of the half that the pixel is in.
  vec2 within = fract(vCell_.xy), move = ((within.x + within.y > 1.0 ? 2.0 : 1.0) / 3.0 - within) * vCell_.zw;
  at += vec3(move.x, -dot(n.xz, move) / max(n.y, 1e-4), move.y);
  vec2 uv = vCell_.xy * vCell_.zw + move;
#define SPLAT_ textureLod(uSplat, uv / uGround.zw, 0.0)
#define READ_(map, i) textureLod(map, uv * uTiles[i], 0.0)
#else
  vec2 uv = at.xz + 0.5 * uGround.zw, across = at.xz / uGround.zw + 0.5;
  vec3 n = unit_(texture(uNormals, (across * uGround.xy + 0.5) / (uGround.xy + 1.0)).xyz * 255.0 - 127.0);
  // Within a branch, a read must be given its derivatives.
  vec2 acrossX = dFdx(at.xz), acrossY = dFdy(at.xz);
#define SPLAT_ texture(uSplat, across)
#define READ_(map, i) textureGrad(map, uv * uTiles[i], acrossX * uTiles[i], acrossY * uTiles[i])
  s.facing = unit_(vTurn_ * n);
#endif
#if LAYERS == 1
  vec4 paint = uPaint0 * vec4(COLOR0.rgb, 1.0);
  vec3 bump = BUMPS0.xyz * 2.0 - 1.0;
#else
  vec4 present = step(vec4(0.5, 1.5, 2.5, 3.5), vec4(LAYERS));
#ifdef SPLAT
  vec4 shares = SPLAT_ * present;
  // Where nothing is painted, it is the first.
  shares.x += max(0.002 - dot(shares, vec4(1.0)), 0.0);
  shares /= dot(shares, vec4(1.0));
#else
  // Each lies over those before it.
  vec4 cover = within_(uLowest, uHighest, at.y, uEdges.x) * within_(uFlattest, uSteepest, acos(min(s.facing.y, 1.0)), uEdges.y) * present;
  vec4 open = 1.0 - cover;
  vec4 shares = vec4(open.y * open.z * open.w, cover.y * open.z * open.w, cover.z * open.w, cover.w);
#endif
  mat4 paints = mat4(uPaint0, uPaint1, uPaint2, uPaint3);
  vec3 bump = vec3(0.0);
  // Most ground is all of one layer, and the rest are not read.
#define LAYER_(i, COLOR, BUMPS) if (shares[i] > 0.0) { paints[i].rgb *= COLOR.rgb; bump += shares[i] * (BUMPS.xyz * 2.0 - 1.0); }
  LAYER_(0, COLOR0, BUMPS0)
  LAYER_(1, COLOR1, BUMPS1)
  LAYER_(2, COLOR2, BUMPS2)
  LAYER_(3, COLOR3, BUMPS3)
  vec4 paint = paints * shares;
#endif
#ifdef BUMPY
  // A map's right is +x, and its top is at -z.
  vec3 right = unit_(vec3(n.y, -n.x, 0.0));
  s.normal = unit_(vTurn_ * (right * bump.x + cross(n, right) * bump.y + n * bump.z));
#else
  s.normal = s.facing;
#endif
  s.color *= paint.rgb;
  s.roughness = paint.a;
  dress_(s);
}
#undef dress_
#define dress_ paint_
#endif
