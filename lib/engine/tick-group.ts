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

/** The state of one scene instance, shared with the overlays and entities that it owns. */
export interface SceneState {
  /** The scene's name in error messages. */
  readonly title: string;
  readonly assets: Assets;
  readonly world: RenderWorld;
  readonly random: Random;
  readonly data: unknown;
  /** Unset until the scene's constructor starts. */
  scene?: Scene;
  exit?: Exit;
}

/** The hooks, systems and clock of a scene, an overlay or the engine itself. They run and pause together. */
export class TickGroup {
  readonly runtime: Runtime;
  /** Unset for the engine's own group, and for overlays that the engine owns. */
  readonly sceneState: SceneState | undefined;
  readonly input: Input;
  readonly onReverse = new HookList('onReverse');
  readonly onForward = new HookList('onForward');
  readonly onFrame = new HookList('onFrame');
  /** The scene, overlay or engine. It sets this as its constructor starts. */
  host!: Owner & { readonly modal?: boolean };
  stopped = false;
  /** Whether the host was a modal overlay at the last commit. */
  isModal = false;
  /** The group's clock: the number of ticks that it has run. */
  ticks = 0;

  readonly systems = new Map<SystemClass, System>();

  constructor(runtime: Runtime, sceneState?: SceneState) {
    this.runtime = runtime;
    this.sceneState = sceneState;
    this.input = new Input(runtime.input, this);
  }

  get hasSystems(): boolean {
    return this.systems.size > 0;
  }

  get hasDrawingSystems(): boolean {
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
        `The system ${Class.name} was requested after its scene was destroyed. Check isAlive() first.`,
      );
    }
    const system = new Class(this.host);
    oneOf(`The phase of ${Class.name}`, system.phase ?? 'behavior', ['input', ...PHASES]);
    this.systems.set(Class, system);
    return system;
  }

  tickSystems(phase: Phase, dt: number): void {
    if (!this.hasSystems) return;
    this.#forEachSystem((system) => {
      if ((system.phase ?? 'behavior') === phase) system.onTick?.(dt);
    });
  }

  drawSystems(surface: Surface): void {
    if (this.hasSystems) this.#forEachSystem((system) => system.onDraw?.(surface));
  }

  /** Destroys the systems, newest first. An error becomes a warning, so that the remaining systems still close. */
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

  #forEachSystem(call: (system: System) => unknown): void {
    for (const system of this.systems.values()) {
      try {
        call(system);
      } catch (error) {
        throw withOwnerContext(error, this.host[LIFETIME], `the system ${system.constructor.name}`);
      }
    }
  }
}
