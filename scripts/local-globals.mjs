const NAMES = 'Math, Infinity, NaN, Number, Array, Object, String, Symbol, Set, Float32Array, Float64Array, Uint8Array';

/**
 * The start of each CommonJS file. In Jest's sandbox every use of a global is a call into the host, which makes a loop
 * that says `Math.abs` several times slower.
 */
export const LOCAL_GLOBALS = `"use strict"; const { ${NAMES} } = globalThis;`;
