in vec3 aPosition;
in vec3 aNormal;
in float seed; // picks which windows are lit; 0 for something with none

out vec3 vPosition;
out vec3 vNormal;
out vec2 vWall; // in meters along a wall, and up it
flat out vec4 vColor;

void main() {
  vPosition = toWorld(aPosition);
  vNormal = toWorldNormal(aNormal);
  vec3 meters = iAxes * (aPosition + 0.5);
  vWall = vec2(abs(aNormal.x) > 0.5 ? meters.z : meters.x, meters.y);
  vColor = vec4(iColor.rgb, abs(aNormal.y) < 0.5 ? seed : 0.0);
  gl_Position = uViewProjection * vec4(vPosition, 1.0);
}
