// A particle's record is written once, when it spawns, and its position is computed from its age. The records are laid
// out by lib/features/graphics/particles/particle-ring-buffer.ts, after the texels of appearance-table.ts.
in vec3 aPosition;
in vec2 aUv;

uniform highp usampler2D uOrder; // from back to front
uniform vec4 uRing;    // x: the oldest record;  y: the capacity;  z: 1 to sort by uOrder;  w: the time
uniform vec4 uForces;  // gravity, and damping
uniform vec4 uAnchor;  // the origin of the positions, relative to the node;  w: 1 if they are in the node's space
uniform vec4 uFrames;  // the flipbook's columns, rows and frames per second (0 for once per lifetime);  w: the stretch

out vec2 vUv;
flat out vec4 vColor;

void main() {
  bool live = loadInstance_();
  uint n = INSTANCE_INDEX_;
  n = uRing.z > 0.0 ? ITEM_(uOrder, n).r : uint(uRing.x) + n & uint(uRing.y) - 1u;
  vec4 start = RECORD_(FIRST_RECORD + 3u * n);       // position, and time of birth
  vec4 launch = RECORD_(FIRST_RECORD + 3u * n + 1u); // velocity, and lifetime
  vec4 appearance = RECORD_(FIRST_RECORD + 3u * n + 2u);   // size, angle, spin, and color index plus first frame fraction
  float age = uRing.w - start.w, life = age / launch.w;

  // The integrals of v' = gravity - damping v, as in trajectory.ts. For little damping, they use series expansions.
  float x = uForces.w * age, decay = exp(-x);
  float coast = x < 0.05 ? age * (1.0 - x * (0.5 - x / 6.0)) : (1.0 - decay) / uForces.w;
  float fall = x < 0.05 ? age * age * (0.5 - x * (1.0 / 6.0 - x / 24.0)) : (age - coast) / uForces.w;
  mat3 axes = uAnchor.w > 0.0 ? iAxes : mat3(1.0);
  vec3 center = iOrigin + uAnchor.xyz + axes * (start.xyz + launch.xyz * coast) + uForces.xyz * fall;

  float stepPosition = clamp(life, 0.0, 0.99999) * float(STEPS), t = fract(stepPosition);
  uint key = FIRST_STEP + 2u * uint(stepPosition);
  vColor = iColor * RECORD_(FIRST_COLOR + uint(appearance.w)) * mix(RECORD_(key), RECORD_(key + 2u), t);
  vec2 sizes = RECORD_(key + 1u).xy;
  float size = appearance.x * mix(sizes.x, sizes.y, t) * length(axes[0]);

  float angle = appearance.y + appearance.z * age;
  vec2 up = vec2(-sin(angle), cos(angle));
  float streak = 0.0;
  if (uFrames.w > 0.0) {
    // Align the quad with the velocity as seen from the eye.
    vec3 velocity = axes * launch.xyz * decay + uForces.xyz * coast;
    velocity -= uOrthographic > 0.0 ? vec3(0.0) : center * dot(velocity, uBack) / min(dot(center, uBack), -1e-6);
    vec2 across = vec2(dot(velocity, uRight), dot(velocity, uUp));
    streak = length(across) * uFrames.w;
    if (streak > 1e-9) up = normalize(across);
  }
  vec2 corner = vec2(up.y, -up.x) * aPosition.x * size + up * aPosition.y * (size + streak);
  live = live && life >= 0.0 && life < 1.0;
  gl_Position = live ? uViewProjection * vec4(center + uRight * corner.x + uUp * corner.y, 1.0) : CLIPPED_;

  float frames = uFrames.x * uFrames.y;
  float progress = life;
  if (uFrames.z > 0.0) progress = age * uFrames.z / frames;
  else if (uFrames.z < 0.0) progress = 0.0;
  float frame = floor(fract(fract(appearance.w) + progress) * frames);
  float row = floor((frame + 0.5) / uFrames.x);
  vUv = (vec2(frame - row * uFrames.x, row) + aUv) / uFrames.xy;
  afterPosition_();
}
