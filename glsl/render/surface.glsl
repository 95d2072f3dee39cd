// The start of every fragment shader, after frame.glsl. Any chunks follow, then pixel.glsl, then the renderer's source.
// As in instance.glsl, engine-private names end in `_`.
#define VARYING_ in
#include "varyings.glsl"

layout(location = 0) out vec4 pixel_;

// The material properties at one point of a surface. docs/shaders.md describes the members.
struct Surface_ {
  vec3 color;
  float alpha;
  vec3 position;
  vec3 normal;
  vec3 facing;
  vec3 view;
  float roughness;
  float metallic;
  vec3 emissive;
  float occlusion;
  vec3 reflectance;
  float specular;
  float diffuse;
};

// Like normalize, but a zero vector stays zero.
vec3 unit_(vec3 v) {
  return v * inversesqrt(max(dot(v, v), 1e-36));
}

// 0.04 is the head-on reflectance at an index of refraction of 1.5, which suits most dielectrics.
Surface_ surfaceAt_(vec3 color, vec3 position, vec3 normal, float roughness, float metallic) {
  vec3 view = uOrthographic > 0.0 ? uBack : unit_(-position);
  return Surface_(color, 1.0, position, normal, normal, view, roughness, metallic, vec3(0.0), 1.0, vec3(0.04), 1.0, 1.0);
}

// Returns the screen coordinates of a point, from 0 to 1, with the origin at the top left of the camera's viewport.
vec2 screenUvOf_(vec3 position) {
  vec4 clip = uViewProjection * vec4(position, 1.0);
  return clip.xy / clip.w * vec2(0.5, -0.5 * uFlip) + 0.5;
}

// Interleaved gradient noise (Jimenez 2014).
float noise_() {
  return fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
}

// The sRGB transfer function (IEC 61966-2-1), since that is what the canvas stores. 65,000 fits a half float.
vec4 encode_(vec4 color) {
  vec3 c = clamp(color.rgb, 0.0, uLinear > 0.0 ? 65000.0 : 1.0);
  vec3 encoded = mix(1.055 * pow(c, vec3(1.0 / 2.4)) - 0.055, 12.92 * c, lessThanEqual(c, vec3(0.0031308)));
  return vec4(uLinear > 0.0 ? c : encoded, color.a);
}

#include "brdf.glsl"

#if defined(MESH) && defined(DETAILED)
// Returns the normal perturbed by a normal map texel that was read at `uv`. A back face gets the front's, reversed.
vec3 perturbNormal_(Surface_ s, vec4 texel, vec2 uv, float strength) {
  float front = gl_FrontFacing ? 1.0 : -1.0;
  vec3 n = s.facing * front;
#ifdef TANGENTS
  vec3 t = vTangent.xyz;
  vec3 b = cross(n, t) * vTangent.w;
#else
  // Schüler 2013, "Followup: Normal Mapping Without Precomputed Tangents": the frame comes from screen derivatives.
  vec3 acrossX = cross(dFdy(vPosition), n);
  vec3 acrossY = cross(n, dFdx(vPosition));
  float side = dot(acrossX, dFdx(vPosition)) < 0.0 ? -1.0 : 1.0;
  vec3 t = (acrossX * dFdx(uv.x) + acrossY * dFdy(uv.x)) * side;
  // In glTF, green points up the image while v runs down it.
  vec3 b = (acrossX * dFdx(uv.y) + acrossY * dFdy(uv.y)) * -side;
#endif
  vec3 mapNormal = texel.xyz * 2.0 - 1.0;
  return unit_((unit_(t) * mapNormal.x + unit_(b) * mapNormal.y) * strength + n * mapNormal.z) * front;
}
#endif

// Hooks, which chunks wrap or replace in the same way as those of instance.glsl.
#define beforeMaps_(s) // runs before a mesh's maps are sampled
#define UV_ UVS_ // the coordinates at which a map is sampled
#define afterMaps_(s) // runs after the maps are sampled
#define direct_ evaluateBrdf_ // the radiance that a surface reflects from one light
#define directionalVisibility_(s, depth) vec3(1.0) // how much of the first directional light gets within `depth` of a surface
#define punctualVisibility_(s, offset, kind) 1.0 // how much of a point or spot light reaches a surface
#define output_ encode_ // converts linear color and alpha to the value that is written
// The environment's radiance around a direction, prefiltered for a roughness.
#define envRadiance_(direction, roughness) uAmbient
// The indirect light that a surface reflects. Under uniform ambient light, it shows its own color, diffuse or metallic.
#define indirect_(s) (uAmbient * s.color * s.occlusion * mix(s.diffuse, 1.0, s.metallic))
#ifndef LIT
#define shade_(s) s.color
#endif
