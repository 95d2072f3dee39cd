import { vec4 as base } from 'gl-matrix';
import { omit } from './omit.js';

/** gl-matrix's `vec4`. It has no `random`. */
export const vec4: Omit<typeof base, 'random'> = omit(base, 'random');
/** Four numbers: a plain array or a typed array. */
export type vec4 = base;
