import type { LodModelBinder, LodLevel } from '../render/culling/lod-selector.js';

// The interface between an animator and a `LodMesh`. The symbols are here so that neither imports the other's code.

export const LEVELS = /* @__PURE__ */ Symbol('levels');
export const SET_LOD_BINDER = /* @__PURE__ */ Symbol('set lod binder');

export interface HasLods {
  readonly [LEVELS]?: readonly LodLevel[];
  [SET_LOD_BINDER]?(binder: LodModelBinder): void;
}
