// gl-matrix publishes this module, but no types for it.
declare module 'gl-matrix/mat4' {
  import { mat4 } from 'gl-matrix';
  export = mat4;
}

declare module 'color-name' {
  const names: Record<string, readonly number[]>;
  export default names;
}
