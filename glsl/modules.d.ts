/** A shader file imports as its text, with every `#include` joined in. */
declare module '*.glsl' {
  const source: string;
  export default source;
}
