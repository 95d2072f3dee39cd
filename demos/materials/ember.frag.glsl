in vec3 vOwn;

// Burns holes that wander, each with a glowing rim. The holes are in its shadow too.
void surface(inout Surface s) {
  vec3 p = 9.0 * vOwn + vec3(0.0, -0.7 * uTime, 0.0);
  float left = dot(sin(p + 1.3 * sin(p.yzx)), cos(p.zxy)) + 0.7;
  s.alpha = step(0.0, left);
  s.emissive = params.glow * 9.0 * (1.0 - smoothstep(0.0, 0.22, left));
}
