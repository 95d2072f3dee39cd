// The proscenium/math entry point. The engine itself imports gl-matrix's modules, so that a game carries only the
// functions that are called.
export { mat3 } from './gl-matrix/mat3.js';
export { mat4 } from './gl-matrix/mat4.js';
export { quat } from './gl-matrix/quat.js';
export { vec2 } from './gl-matrix/vec2.js';
export { vec3 } from './gl-matrix/vec3.js';
export { vec4 } from './gl-matrix/vec4.js';
export { acos, asin, atan2, cos, exp, pow, sin } from './portable.js';
