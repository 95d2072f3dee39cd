import { DeviceInputSystem } from '../../features/input/device-input-system.js';
import { HOOKS } from '../../engine/hook-list.js';
import type { Runtime } from '../../engine/runtime.js';
import { UiRoot } from '../../features/ui/ui-root.js';
import { UiSystem } from '../../features/ui/ui-system.js';

type Method = (...parameters: never[]) => unknown;

function titleOf(Class: { name: string }): string {
  if (Class === UiRoot || Class === UiSystem) return 'Widgets';
  return Class === DeviceInputSystem ? 'Input' : Class.name;
}

/**
 * Times hooks, systems and drawing. It wraps each method on the instance itself, so an engine that is not being
 * profiled has no profiling checks anywhere.
 */
export class Profiler {
  readonly #runtime: Runtime;
  #totals = new Map<string, number>();
  /** The functions that remove the wrappers, by tick group and then by wrapped object. */
  readonly #undo = new Map<object, Map<object, () => void>>();

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** Wraps the tick groups and systems added since the last call, and unwraps the tick groups that have ended. */
  sync(): void {
    const { tickGroups, sceneState } = this.#runtime;
    for (const [tickGroup, undos] of this.#undo) {
      if (tickGroups.some((each) => each === tickGroup)) continue;
      undos.forEach((undo) => undo());
      this.#undo.delete(tickGroup);
    }
    for (const tickGroup of tickGroups) {
      for (const hook of HOOKS) this.#time(tickGroup, tickGroup[hook], { run: hook });
      for (const [Class, system] of tickGroup.systems)
        this.#time(tickGroup, system, { onTick: titleOf(Class), onDraw: titleOf(Class) });
      if (!sceneState || tickGroup !== this.#runtime.sceneGroup) continue;
      this.#time(tickGroup, sceneState.world, { update: 'Transforms' });
      for (const view of sceneState.world.views) this.#time(tickGroup, view, { draw: 'Drawing' });
    }
  }

  /** Returns the milliseconds spent under each name since the last call, highest first. */
  take(): [name: string, milliseconds: number][] {
    const totals = [...this.#totals].sort((a, b) => b[1] - a[1]);
    this.#totals = new Map();
    return totals;
  }

  stop(): void {
    for (const undos of this.#undo.values()) undos.forEach((undo) => undo());
    this.#undo.clear();
  }

  /** Wraps some of an object's methods. `names` maps each method to the name that its time is counted under. */
  #time<T extends object>(tickGroup: object, target: T, names: Partial<Record<keyof T, string>>): void {
    if (!this.#undo.has(tickGroup)) this.#undo.set(tickGroup, new Map());
    const undos = this.#undo.get(tickGroup)!;
    if (undos.has(target)) return;
    const methods = target as Record<string, Method | undefined>;
    const timed = Object.entries(names as Record<string, string>).flatMap(([key, name]) => {
      const original = methods[key];
      const isOwn = Object.hasOwn(target, key);
      if (!original) return [];
      const wrapper: Method = (...parameters) => {
        const start = performance.now();
        const result = original.apply(target, parameters);
        this.#totals.set(name, (this.#totals.get(name) ?? 0) + performance.now() - start);
        return result;
      };
      methods[key] = wrapper;
      return () => {
        if (methods[key] !== wrapper) return;
        if (isOwn) methods[key] = original;
        else delete methods[key];
      };
    });
    undos.set(target, () => timed.forEach((undo) => undo()));
  }
}
