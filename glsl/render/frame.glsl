precision highp float;
precision highp int;
#include "table.glsl"

// What every mesh shares in one camera's picture; lib/render/view.ts fills it. Shading is done relative to the eye, so
// that its numbers stay small however far the scene is from the origin.
layout(std140) uniform Frame {
  mat4 uViewProjection;  // from eye-relative world space to clip space
  vec3 uEye;             // in the world
  float uTime;           // the scene's clock, in seconds
  vec3 uEyeOffset;       // the eye, from the matrices' origin
  float uLinear;         // 1 if the target takes linear light
  vec3 uRight;           // the camera's axes
  float uPixelRatio;     // pixels to a CSS pixel
  vec3 uUp;
  float uPixelsPerMeter; // at a clip w of 1
  vec3 uBack;
  float uOrthographic;
  vec2 uViewport;        // in pixels
  float uFlip;           // -1 when drawing upside down, to a texture
  vec3 uAmbient;         // radiance from every side
  float uLightCount;     // of directional lights. The one with shadows is the first
  vec3 uGrid;            // the light grid's cells across, down and deep; 0 with no lamps
  vec2 uSlices;          // the grid is at the depths d where d x + y is from 0 to 1. Its slices are even in the root of that
  vec4 uLights[2 * MAX_LIGHTS]; // the direction towards each light, then its colour times its intensity
};
