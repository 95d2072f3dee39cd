import { LIFETIME } from '../../core/lifetime.js';
import type { Owner } from '../owner.js';

/**
 * Marks an object, or a whole overlay, as a debug tool's. Scene files, the replay hash and leak checks leave it out.
 */
export const TOOL = /* @__PURE__ */ Symbol('tool');

export const isGameOwned = (object: Owner): boolean => !(TOOL in object || TOOL in object[LIFETIME].context.host);
