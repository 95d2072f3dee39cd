import type { LodModelBinder, Level } from '../render/culling/detail-levels.js';

// What an animator asks of a `LodMesh`. The symbols are here so that neither imports the other's code.

export const LEVELS = /* @__PURE__ */ Symbol('levels');
export const REDISPLAY = /* @__PURE__ */ Symbol('redisplay');

export interface HasLods {
  readonly [LEVELS]?: readonly Level[];
  [REDISPLAY]?(display: LodModelBinder): void;
}
