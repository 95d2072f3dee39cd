in vec3 aPosition;
in float stiffness; // each blade's own, as declared in grass.ts

out vec3 vColor;

void main() {
  vec3 root = uEye + iOrigin;
  float gust = sin(1.7 * uTime - 0.9 * root.x + 0.5 * root.z) + 0.4 * sin(3.1 * uTime + 2.3 * root.z);
  vec3 lean = vec3(0.3, 0.0, 0.1) * gust * aPosition.y * aPosition.y * length(iAxes[1]) / stiffness;
  gl_Position = uViewProjection * vec4(toWorld(aPosition) + lean, 1.0);
  vColor = iColor.rgb * mix(0.15, 1.0 + 0.2 * gust, aPosition.y);
}
