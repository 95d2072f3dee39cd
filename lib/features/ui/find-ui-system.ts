import type { Runtime } from '../../engine/runtime.js';
import type { UiSystem } from './ui-system.js';

/** Marks the UI system, so that it can be found without importing it. A game with no widgets then ships none. */
export const IS_UI_SYSTEM = /* @__PURE__ */ Symbol('is ui system');

export function findUiSystem({ root }: Runtime): UiSystem | undefined {
  for (const system of root.systems.values()) if (IS_UI_SYSTEM in system) return system as UiSystem;
  return undefined;
}
