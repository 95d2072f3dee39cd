// A particle's record is written once, at its birth. Where it is now follows from its age. lib/features/graphics/particles/particle-ring-buffer.ts lays the
// records out, after the tables of looks.ts.
in vec3 aPosition;
in vec2 aUv;

uniform highp usampler2D uOrder; // from back to front
uniform vec4 uRing;    // x: the oldest record;  y: how many there is room for;  z: 1 to go by uOrder;  w: the time
uniform vec4 uForces;  // gravity, and damping
uniform vec4 uAnchor;  // where positions are measured from, from the node;  w: 1 if they are in its own space
uniform vec4 uFrames;  // the columns and rows of a flipbook; its frames a second, or 0 for once in a life; and the stretch

out vec2 vUv;
flat out vec4 vColor;

void main() {
  bool live = loadInstance_();
  uint n = uint(float(gl_InstanceID) * uRange.z + aSeat - uRange.w);
  n = uRing.z > 0.0 ? ITEM_(uOrder, n).r : uint(uRing.x) + n & uint(uRing.y) - 1u;
  vec4 start = RECORD_(FIRST_RECORD + 3u * n);       // position, and time of birth
  vec4 launch = RECORD_(FIRST_RECORD + 3u * n + 1u); // velocity, and lifetime
  vec4 look = RECORD_(FIRST_RECORD + 3u * n + 2u);   // size, angle, spin; and its colour, plus its first frame as a fraction
  float age = uRing.w - start.w, life = age / launch.w;

  // The integrals of v' = gravity - damping v, as in flight.ts. Where the damping has done little they are series.
  float x = uForces.w * age, kept = exp(-x);
  float coast = x < 0.05 ? age * (1.0 - x * (0.5 - x / 6.0)) : (1.0 - kept) / uForces.w;
  float fall = x < 0.05 ? age * age * (0.5 - x * (1.0 / 6.0 - x / 24.0)) : (age - coast) / uForces.w;
  mat3 axes = uAnchor.w > 0.0 ? iAxes : mat3(1.0);
  vec3 centre = iOrigin + uAnchor.xyz + axes * (start.xyz + launch.xyz * coast) + uForces.xyz * fall;

  float place = clamp(life, 0.0, 0.99999) * float(STEPS), between = fract(place);
  uint key = FIRST_STEP + 2u * uint(place);
  vColor = iColor * RECORD_(FIRST_COLOR + uint(look.w)) * mix(RECORD_(key), RECORD_(key + 2u), between);
  vec2 sizes = RECORD_(key + 1u).xy;
  float size = look.x * mix(sizes.x, sizes.y, between) * length(axes[0]);

  float angle = look.y + look.z * age;
  vec2 up = vec2(-sin(angle), cos(angle));
  float streak = 0.0;
  if (uFrames.w > 0.0) {
    // It lies along its motion as that is seen from the eye.
    vec3 velocity = axes * launch.xyz * kept + uForces.xyz * coast;
    velocity -= uOrthographic > 0.0 ? vec3(0.0) : centre * dot(velocity, uBack) / min(dot(centre, uBack), -1e-6);
    vec2 across = vec2(dot(velocity, uRight), dot(velocity, uUp));
    streak = length(across) * uFrames.w;
    if (streak > 1e-9) up = normalize(across);
  }
  vec2 corner = vec2(up.y, -up.x) * aPosition.x * size + up * aPosition.y * (size + streak);
  live = live && life >= 0.0 && life < 1.0;
  gl_Position = live ? uViewProjection * vec4(centre + uRight * corner.x + uUp * corner.y, 1.0) : NOWHERE_;

  float frames = uFrames.x * uFrames.y;
  float frame = floor(fract(fract(look.w) + (uFrames.z > 0.0 ? age * uFrames.z / frames : uFrames.z < 0.0 ? 0.0 : life)) * frames);
  float row = floor((frame + 0.5) / uFrames.x);
  vUv = (vec2(frame - row * uFrames.x, row) + aUv) / uFrames.xy;
  placed_();
}
