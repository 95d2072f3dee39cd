precision highp float;
precision highp int;
#include "table.glsl"

// The per-camera uniforms that every mesh shares, filled by lib/render/view.ts. Shading is done relative to the eye, so
// that coordinates stay small however far the scene is from the origin.
layout(std140) uniform Frame {
  mat4 uViewProjection;  // from eye-relative world space to clip space
  vec3 uEye;             // the camera's position in world space
  float uTime;           // the scene's clock, in seconds
  vec3 uEyeOffset;       // the camera's position relative to the floating origin
  float uLinear;         // 1 if the target stores linear color
  vec3 uRight;           // the camera's axes
  float uPixelRatio;     // pixels per CSS pixel
  vec3 uUp;
  float uPixelsPerMeter; // at a clip w of 1
  vec3 uBack;
  float uOrthographic;
  vec2 uViewport;        // in pixels
  float uFlip;           // -1 when drawing upside down, to a texture
  vec3 uAmbient;         // the ambient radiance
  float uLightCount;     // the number of directional lights; the light that casts shadows is first
  vec3 uClusterGrid;     // the number of light clusters across, down and deep; 0 with no point or spot lights
  vec2 uClusterSlices;   // the grid covers the depths d where d x + y is from 0 to 1, sliced evenly in its square root
  vec4 uLights[2 * MAX_LIGHTS]; // for each light: the direction toward it, then its color times its intensity
};
