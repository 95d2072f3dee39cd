import type { Assets } from '../resources/assets/assets.js';
import { callable, oneOf } from '../core/checks.js';
import { ProsceniumError } from '../core/errors.js';
import { LIFETIME } from '../core/lifetime.js';
import type { Random } from '../core/random.js';
import { Input } from './input/input.js';
import type { Surface } from '../platform/platform.js';
import type { RenderWorld } from '../render/render-world.js';
import { withOwnerContext } from './error-context.js';
import type { Exit } from './exits.js';
import { HookList } from './hook-list.js';
import type { Owner } from './owner.js';
import type { Runtime } from './runtime.js';
import type { Scene } from './scene.js';
import { PHASES } from './system.js';
import type { Phase, System, SystemClass } from './system.js';

/** What one entry to a scene shares with the overlays and entities that it owns. */
export interface SceneState {
  /** How errors name it. */
  readonly title: string;
  readonly assets: Assets;
  readonly world: RenderWorld;
  readonly random: Random;
  readonly data: unknown;
  /** Unset until its constructor starts. */
  scene?: Scene;
  exit?: Exit;
}

/** A scene, an overlay or the engine itself, as a tick sees it: hooks, systems and a clock that stop together. */
export class TickGroup {
  readonly runtime: Runtime;
  /** Unset for what the engine owns. */
  readonly stage: SceneState | undefined;
  readonly input: Input;
  readonly onReverse = new HookList('onReverse');
  readonly onForward = new HookList('onForward');
  readonly onFrame = new HookList('onFrame');
  /** The scene, overlay or engine. It sets this as its constructor starts. */
  host!: Owner & { readonly modal?: boolean };
  stopped = false;
  /** Whether it was modal at the last commit. */
  covers = false;
  /** The layer's clock. */
  ticks = 0;

  readonly systems = new Map<SystemClass, System>();

  constructor(runtime: Runtime, stage?: SceneState) {
    this.runtime = runtime;
    this.stage = stage;
    this.input = new Input(runtime.input, this);
  }

  get hasSystems(): boolean {
    return this.systems.size > 0;
  }

  get draws(): boolean {
    return [...this.systems.values()].some((system) => 'onDraw' in system);
  }

  find<T extends object>(Class: SystemClass<T>): T | undefined {
    return this.systems.get(Class) as T | undefined;
  }

  use<T extends object>(Class: SystemClass<T>): T {
    const found = this.find(Class);
    if (found) return found;
    callable('A system class', Class);
    if (this.host[LIFETIME].released) {
      throw new ProsceniumError(
        'destroyed',
        `${Class.name} was asked for after its scene had gone. Check isAlive first.`,
      );
    }
    const system = new Class(this.host);
    oneOf(`The phase of ${Class.name}`, system.phase ?? 'behavior', ['input', ...PHASES]);
    this.systems.set(Class, system);
    return system;
  }

  tickSystems(phase: Phase, dt: number): void {
    if (this.hasSystems) this.#each((system) => (system.phase ?? 'behavior') === phase && system.onTick?.(dt));
  }

  drawSystems(surface: Surface): void {
    if (this.hasSystems) this.#each((system) => system.onDraw?.(surface));
  }

  /** Newest first. One that throws must not keep the rest from closing, so its error becomes a warning. */
  release(): void {
    for (const [Class, system] of [...this.systems].reverse()) {
      try {
        system.onDestroy?.();
      } catch (error) {
        this.runtime.warn(withOwnerContext(error, this.host[LIFETIME], `the system ${Class.name}`).message);
      }
    }
    this.systems.clear();
  }

  #each(call: (system: System) => unknown): void {
    for (const system of this.systems.values()) {
      try {
        call(system);
      } catch (error) {
        throw withOwnerContext(error, this.host[LIFETIME], `the system ${system.constructor.name}`);
      }
    }
  }
}
