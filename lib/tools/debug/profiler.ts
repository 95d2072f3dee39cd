import { DeviceInputSystem } from '../../features/input/device-input-system.js';
import { HOOKS } from '../../engine/hook-list.js';
import type { Runtime } from '../../engine/runtime.js';
import { UiRoot } from '../../features/ui/ui-root.js';
import { UiSystem } from '../../features/ui/ui-system.js';

type Method = (...parameters: never[]) => unknown;

const titleOf = (Class: { name: string }): string =>
  Class === UiRoot || Class === UiSystem ? 'Widgets' : Class === DeviceInputSystem ? 'Input' : Class.name;

/**
 * Times hooks, systems and drawing. It lays a timed method over each real one, on the object itself, so an engine that
 * is not being profiled has no test for it anywhere.
 */
export class Profiler {
  readonly #runtime: Runtime;
  #totals = new Map<string, number>();
  /** What takes each timed method off again, by the layer or scene that it is in. */
  readonly #undo = new Map<object, Map<object, () => void>>();

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** Catches up with the layers and systems that have come and gone. */
  follow(): void {
    const { layers, stage } = this.#runtime;
    for (const [layer, undos] of this.#undo) {
      if (layers.some((each) => each === layer)) continue;
      undos.forEach((undo) => undo());
      this.#undo.delete(layer);
    }
    for (const layer of layers) {
      for (const hook of HOOKS) this.#time(layer, layer[hook], { run: hook });
      for (const [Class, system] of layer.systems)
        this.#time(layer, system, { onTick: titleOf(Class), onDraw: titleOf(Class) });
      if (!stage || layer !== this.#runtime.scene) continue;
      this.#time(layer, stage.world, { update: 'Transforms' });
      for (const view of stage.world.views) this.#time(layer, view, { draw: 'Drawing' });
    }
  }

  /** The milliseconds that each has taken since the last call, most first. */
  take(): [name: string, milliseconds: number][] {
    const totals = [...this.#totals].sort((a, b) => b[1] - a[1]);
    this.#totals = new Map();
    return totals;
  }

  stop(): void {
    for (const undos of this.#undo.values()) undos.forEach((undo) => undo());
    this.#undo.clear();
  }

  /** `names` has what to count each method's time under. */
  #time<T extends object>(layer: object, target: T, names: Partial<Record<keyof T, string>>): void {
    const undos = this.#undo.get(layer) ?? this.#undo.set(layer, new Map()).get(layer)!;
    if (undos.has(target)) return;
    const methods = target as Record<string, Method | undefined>;
    const timed = Object.entries(names as Record<string, string>).flatMap(([key, name]) => {
      const real = methods[key];
      const isOwn = Object.hasOwn(target, key);
      if (!real) return [];
      const stand: Method = (...parameters) => {
        const start = performance.now();
        const result = real.apply(target, parameters);
        this.#totals.set(name, (this.#totals.get(name) ?? 0) + performance.now() - start);
        return result;
      };
      methods[key] = stand;
      return () => void (methods[key] === stand && (isOwn ? (methods[key] = real) : delete methods[key]));
    });
    undos.set(target, () => timed.forEach((undo) => undo()));
  }
}
