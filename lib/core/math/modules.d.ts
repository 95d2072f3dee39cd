// gl-matrix publishes a module for each of its namespaces, but no types for them. The engine imports those modules,
// because a bundler can drop their unused functions, and keeps the whole of a namespace from 'gl-matrix'.

type GlMatrixInputs<Parameters> = {
  [Index in keyof Parameters]: Parameters[Index] extends Iterable<number> ? ArrayLike<number> : Parameters[Index];
};

/** A function that reads any array-like, and whose result has the type of its `out` parameter. */
type GlMatrixFunction<Fn, Tuple> = Fn extends (...parameters: infer All) => number | boolean | string
  ? (...parameters: GlMatrixInputs<All>) => ReturnType<Fn>
  : Fn extends (out: never, ...rest: infer Rest) => infer Result
    ? <Out extends Tuple | { [index: number]: number }>(
        out: Out,
        ...rest: GlMatrixInputs<Rest>
      ) => Out | (Result & null)
    : never;

/**
 * Left out are the functions that allocate single-precision arrays, and those whose results differ between runtimes.
 */
type GlMatrixModule<Namespace, Tuple> = {
  [
    Name in keyof Namespace as Name extends
      | 'create'
      | 'clone'
      | 'fromValues'
      | 'random'
      | 'slerp'
      | 'sqlerp'
      | `${string}${'ngle' | 'Euler'}`
      | `${'rotat' | 'perspective'}${string}`
      | `from${'' | 'X' | 'Y' | 'Z'}Rotation`
      | 'exp'
      | 'ln'
      | 'pow'
      ? never
      : Name
  ]: GlMatrixFunction<Namespace[Name], Tuple>;
};

declare module 'gl-matrix/vec3' {
  const vec3: GlMatrixModule<typeof import('gl-matrix').vec3, [number, number, number]>;
  export = vec3;
}

declare module 'gl-matrix/quat' {
  const quat: GlMatrixModule<typeof import('gl-matrix').quat, [number, number, number, number]>;
  export = quat;
}

declare module 'gl-matrix/mat4' {
  const mat4: GlMatrixModule<typeof import('gl-matrix').mat4, number[]>;
  export = mat4;
}

declare module 'color-name' {
  const names: Record<string, readonly number[]>;
  export default names;
}
