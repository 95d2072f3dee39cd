import type { Assets } from '../../resources/assets/assets.js';
import { LIFETIME } from '../../core/lifetime.js';
import { Random } from '../../core/random.js';
import { RenderWorld } from '../../render/render-world.js';
import { finish, withLocation } from '../error-context.js';
import { TickGroup } from '../tick-group.js';
import type { FlowNode } from './run-plan.js';
import type { Runtime } from '../runtime.js';
import { LAYER } from '../scene.js';

/** How messages name a stop: `scene "level" (Level)` in a flow, and `scene Level` outside one. */
export function titleOf({ name, scene }: FlowNode): string {
  return name === scene.name ? `scene ${name || '(anonymous)'}` : `scene "${name}" (${scene.name})`;
}

export interface SceneEntry {
  readonly stop: FlowNode;
  readonly data: unknown;
  readonly assets: Assets;
  /** How the game came here, for errors. */
  readonly origin: string;
}

/** Puts one scene up and takes it down. */
export class SceneMounter {
  readonly #runtime: Runtime;
  /** Those of scenes that have left. They are kept until the next scene has taken its share. */
  readonly #leftovers: Assets[] = [];

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** Constructs and enters a scene. If that throws, `strike` still clears away whatever it had made. */
  mount({ stop, data, assets, origin }: SceneEntry, seed: string): void {
    const runtime = this.#runtime;
    const title = titleOf(stop);
    const world = new RenderWorld(runtime.gpu, assets.models);
    assets.onRelease(() => world.release());
    runtime.scene = new TickGroup(runtime, { title, assets, world, data, random: new Random(seed) });
    runtime.input.cancelGestures();
    try {
      new stop.scene({ [LAYER]: runtime.scene });
    } catch (error) {
      throw withLocation(error, `${title}, its constructor${origin}`);
    }
    runtime.commit();
    world.warm();
  }

  unmount(): void {
    const runtime = this.#runtime;
    const { stage } = runtime;
    if (!stage) return;
    try {
      if (stage.scene) finish(stage.scene[LIFETIME]);
    } finally {
      stage.assets.close();
      this.#leftovers.push(stage.assets);
      runtime.scene = undefined;
      runtime.frozen = false;
    }
    runtime.commit();
  }

  clearLeftovers(): void {
    for (const assets of this.#leftovers.splice(0)) assets.release();
  }
}
