import type { Assets } from '../../resources/assets/assets.js';
import { LIFETIME } from '../../core/lifetime.js';
import { Random } from '../../core/random.js';
import { RenderWorld } from '../../render/render-world.js';
import { destroyNow, withLocation } from '../error-context.js';
import { TickGroup } from '../tick-group.js';
import type { FlowNode } from './run-plan.js';
import type { Runtime } from '../runtime.js';
import { LAYER } from '../scene.js';

/** Returns a scene's name for messages: `scene "level" (Level)` in a flow, and `scene Level` outside one. */
export function titleOf({ name, scene }: FlowNode): string {
  return name === scene.name ? `scene ${name || '(anonymous)'}` : `scene "${name}" (${scene.name})`;
}

export interface SceneEntry {
  readonly node: FlowNode;
  readonly data: unknown;
  readonly assets: Assets;
  /** Describes how the game reached this scene, for error messages. */
  readonly origin: string;
}

/** Constructs and tears down one scene at a time. */
export class SceneMounter {
  readonly #runtime: Runtime;
  /** The assets of scenes that have exited. They stay loaded until the next scene has had a chance to reuse them. */
  readonly #retiredAssets: Assets[] = [];

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** Constructs and enters a scene. If that throws, `unmount` still destroys whatever the scene had created. */
  mount({ node, data, assets, origin }: SceneEntry, seed: string): void {
    const runtime = this.#runtime;
    const title = titleOf(node);
    const world = new RenderWorld(runtime.gpu, assets.models);
    assets.onRelease(() => world.release());
    runtime.sceneGroup = new TickGroup(runtime, { title, assets, world, data, random: new Random(seed) });
    runtime.input.cancelGestures();
    try {
      new node.scene({ [LAYER]: runtime.sceneGroup });
    } catch (error) {
      throw withLocation(error, `${title}, its constructor${origin}`);
    }
    runtime.commit();
    world.precompile();
  }

  unmount(): void {
    const runtime = this.#runtime;
    const { sceneState } = runtime;
    if (!sceneState) return;
    try {
      if (sceneState.scene) destroyNow(sceneState.scene[LIFETIME]);
    } finally {
      sceneState.assets.close();
      this.#retiredAssets.push(sceneState.assets);
      runtime.sceneGroup = undefined;
      runtime.frozen = false;
    }
    runtime.commit();
  }

  releaseRetiredAssets(): void {
    for (const assets of this.#retiredAssets.splice(0)) assets.release();
  }
}
