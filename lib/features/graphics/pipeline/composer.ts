import type { StoreOp } from '../../../gpu/device.js';
import type { Rgba } from '../../../core/math/color.js';
import type { QualitySettings } from '../../../render/quality.js';
import type { Composition } from '../../../render/programs/render-config.js';
import type { RenderWorld } from '../../../render/render-world.js';
import type { RenderOutput, View } from '../../../render/view.js';
import { FilteredShadingCache } from './mesh-kinds.js';
import { RenderFrame } from './render-frame.js';
import type { FrameResources } from './render-frame.js';
import { FullscreenPassRenderer } from './fullscreen-pass-renderer.js';
import { TargetPool } from './target-pool.js';

/** The key of a pipeline's flag that it draws with the engine's own code, and so shows only what is in front. */
export const IS_BUILT_IN = /* @__PURE__ */ Symbol('is built in');

/** The composer's interface to a pipeline. */
export interface PipelineEntry {
  readonly [IS_BUILT_IN]?: boolean;
  readonly multisamples: boolean;
  draw(frame: RenderFrame): void;
}

/** The composer's interface to a post-processing effect. */
export interface EffectEntry {
  readonly order: number;
  /** Returns whether the effect applies to a view's camera. */
  appliesTo(view: View): boolean;
  isEnabled(quality: Readonly<QualitySettings>): boolean;
  /** Whether the effect reads `frame.depth`. */
  readonly readsDepth?: boolean;
  /** Returns whether the effect passes the frame to a user's function. */
  runsUserPasses?(): boolean;
  /** Set for `Msaa`, which has no pass of its own: enabling it decides whether the scene is multisampled. */
  readonly multisamples?: boolean;
  beforeScene?(frame: RenderFrame): void;
  afterScene?(frame: RenderFrame): void;
}

export function drawForward(frame: RenderFrame): void {
  frame.drawMeshes('opaque').drawSky().drawMeshes('transmissive').drawMeshes('blended');
}

const FORWARD: PipelineEntry = { multisamples: true, draw: drawForward };
/** The view inputs that passes set to pooled textures. The pool may free these before the view is drawn again. */
const POOLED_INPUTS = ['uBackdrop', 'uOcclusion'];

/** Draws each view of a scene through its pipeline and effects. With no effects it draws straight to the output. */
export class Composer implements FrameResources {
  readonly world: RenderWorld;
  readonly pool: TargetPool;
  readonly passRenderer: FullscreenPassRenderer;
  readonly shadings = new FilteredShadingCache();
  /** The last pipeline is the active one. */
  readonly pipelines: PipelineEntry[] = [FORWARD];
  /** Sorted by `order`. */
  readonly effects: EffectEntry[] = [];
  #last: PassSequence | undefined;

  static of(world: RenderWorld): Composer {
    world.composer ??= new Composer(world);
    return world.composer as Composer;
  }

  private constructor(world: RenderWorld) {
    this.world = world;
    this.pool = new TargetPool(world.cache.device);
    this.passRenderer = new FullscreenPassRenderer(world);
    world.beforeUpdate.add(() => this.pool.sweep());
    world.disposers.push(() => {
      this.pool.sweep(true);
      this.passRenderer.release();
    });
  }

  /** Returns the same object while the pipeline, the effects and their enabled states stay the same. */
  compose(): Composition {
    const { quality } = this.world.cache;
    const pipeline = this.pipelines.at(-1)!;
    const last = this.#last;
    const isSame =
      last?.pipeline === pipeline &&
      last.allowsMsaa === quality.msaa &&
      last.effects.length === this.effects.length &&
      this.effects.every(
        (effect, i) => effect === last.effects[i] && effect.isEnabled(quality) === last.enabled.has(effect),
      );
    if (isSame) return last;
    const effects = [...this.effects];
    const enabled = new Set(effects.filter((effect) => effect.isEnabled(quality)));
    this.#last = new PassSequence(this, { pipeline, effects, enabled, allowsMsaa: quality.msaa });
    return this.#last;
  }
}

/** The passes that draw a camera with one combination of pipeline and effects. */
class PassSequence implements Composition {
  readonly pipeline: PipelineEntry;
  readonly effects: readonly EffectEntry[];
  readonly enabled: ReadonlySet<EffectEntry>;
  readonly allowsMsaa: boolean;
  readonly #composer: Composer;

  constructor(composer: Composer, choice: Pick<PassSequence, 'pipeline' | 'effects' | 'enabled' | 'allowsMsaa'>) {
    this.#composer = composer;
    this.pipeline = choice.pipeline;
    this.effects = choice.effects;
    this.enabled = choice.enabled;
    this.allowsMsaa = choice.allowsMsaa;
  }

  get isAlive(): boolean {
    const { pipelines, effects } = this.#composer;
    return pipelines.includes(this.pipeline) && [...this.enabled].every((effect) => effects.includes(effect));
  }

  get hasUserPasses(): boolean {
    if (this.pipeline !== FORWARD && !this.pipeline[IS_BUILT_IN]) return true;
    for (const effect of this.enabled) if (effect.runsUserPasses?.()) return true;
    return false;
  }

  draw(view: View, output: RenderOutput, background: Readonly<Rgba> | undefined, storeOp: StoreOp): void {
    const { pipeline } = this;
    const { world, pool } = this.#composer;
    const frame = new RenderFrame(this.#composer, view, output, background);
    const applicable = this.effects.filter((effect) => effect.appliesTo(view));
    const effects = applicable.filter((effect) => this.enabled.has(effect));
    const msaaEffect = applicable.findLast((effect) => effect.multisamples);
    const nativeAntialias = output.target ? !!output.target.antialias : world.cache.device.antialias;
    const antialias =
      this.allowsMsaa && pipeline.multisamples && (msaaEffect ? effects.includes(msaaEffect) : nativeAntialias);
    const hdr = effects.some((effect) => effect.afterScene !== undefined);
    // User code that receives the frame may read the scene's depth, or draw to the scene again.
    const hasUserPasses = effects.some((effect) => effect.runsUserPasses?.());
    const readsDepth = hasUserPasses || pipeline !== FORWARD || effects.some((effect) => effect.readsDepth);
    try {
      for (const effect of effects) effect.beforeScene?.(frame);
      frame.endPass();
      if (hdr || frame.hasTransmissiveMeshes || (msaaEffect && antialias !== nativeAntialias))
        frame.renderOffscreen({ hdr, antialias, readsDepth });
      pipeline.draw(frame);
      if (frame.isOffscreen) frame.endScene(hasUserPasses ? 'store' : 'discard');
      else frame.endScene(storeOp);
      for (const effect of effects) effect.afterScene?.(frame);
      frame.present(storeOp);
    } finally {
      frame.endPass();
      pool.recycle();
      for (const name of POOLED_INPUTS) view.inputs[name] = undefined;
    }
  }
}
