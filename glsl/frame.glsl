precision highp float;
precision highp int;

// What every mesh shares in one frame; lib/render/view.ts fills it. Shading is done relative to the eye, so that its
// numbers stay small however far the scene is from the origin.
layout(std140) uniform Frame {
  mat4 uViewProjection; // from eye-relative world space to clip space
  vec4 uEye;            // xyz: the eye, from the matrices' origin
  vec4 uBack;           // xyz: the camera's +Z;  w: 1 if it is orthographic
  vec4 uAmbient;        // rgb: radiance from every side;  w: how many lights there are
  vec4 uLights[2 * MAX_LIGHTS]; // the direction towards each light, then its colour times its intensity
};
