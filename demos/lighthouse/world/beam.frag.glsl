// The cone stands for lit air. There is most of it to look through at its middle, and it is brightest by the lamp.
in float vReach;
in vec3 vOutward;

void surface(inout Surface s) {
  float through = dot(vOutward, s.view);
  s.alpha *= through * through / max(dot(vOutward, vOutward), 1e-6) * (1.0 - vReach) * (1.0 - vReach);
}
