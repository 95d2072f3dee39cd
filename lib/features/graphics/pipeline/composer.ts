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

/** A pipeline, as the composer sees it. */
export interface PipelineEntry {
  readonly multisamples: boolean;
  draw(frame: RenderFrame): void;
}

/** An effect, as the composer sees it. */
export interface EffectEntry {
  readonly order: number;
  /** Whether it is meant for a camera, and whether it is on. */
  covers(view: View): boolean;
  isOn(quality: Readonly<QualitySettings>): boolean;
  /** Whether it reads `frame.depth`. */
  readonly readsDepth?: boolean;
  /** Whether it hands the frame to a user's function. */
  runsUserPasses?(): boolean;
  /** Set for the one effect that is no pass: whether it is on decides whether the scene is multisampled. */
  readonly multisamples?: boolean;
  beforeScene?(frame: RenderFrame): void;
  afterScene?(frame: RenderFrame): void;
}

export function drawForward(frame: RenderFrame): void {
  frame.drawMeshes('opaque').drawSky().drawMeshes('transmissive').drawMeshes('blended');
}

const FORWARD: PipelineEntry = { multisamples: true, draw: drawForward };
/** What passes put among a view's inputs. The pool may free them before its next picture. */
const LENT = ['uBackdrop', 'uOcclusion'];

/** Draws each of a scene's pictures through its pipeline and its effects. With nothing to do, it draws straight out. */
export class Composer implements FrameResources {
  readonly world: RenderWorld;
  readonly pool: TargetPool;
  readonly painter: FullscreenPassRenderer;
  readonly shadings = new FilteredShadingCache();
  /** The last is used. */
  readonly pipelines: PipelineEntry[] = [FORWARD];
  /** In order. */
  readonly effects: EffectEntry[] = [];
  #last: PassSequence | undefined;

  static of(world: RenderWorld): Composer {
    return (world.composer ??= new Composer(world)) as Composer;
  }

  private constructor(world: RenderWorld) {
    this.world = world;
    this.pool = new TargetPool(world.cache.device);
    this.painter = new FullscreenPassRenderer(world);
    world.preparers.add(() => this.pool.sweep());
    world.holdings.push(() => {
      this.pool.sweep(true);
      this.painter.release();
    });
  }

  /** The same object for as long as the pipeline, the effects and whether each is on stay the same. */
  compose(): Composition {
    const { quality } = this.world.cache;
    const pipeline = this.pipelines.at(-1)!;
    const last = this.#last;
    const isSame =
      last?.pipeline === pipeline &&
      last.allowsMsaa === quality.msaa &&
      last.effects.length === this.effects.length &&
      this.effects.every(
        (effect, i) => effect === last.effects[i] && effect.isOn(quality) === last.enabled.has(effect),
      );
    if (isSame) return last;
    const effects = [...this.effects];
    const enabled = new Set(effects.filter((effect) => effect.isOn(quality)));
    this.#last = new PassSequence(this, { pipeline, effects, enabled, allowsMsaa: quality.msaa });
    return this.#last;
  }
}

/** One choice of pipeline and effects, and the passes that it takes to draw a camera with them. */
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

  draw(view: View, output: RenderOutput, background: Readonly<Rgba> | undefined, storeOp: StoreOp): void {
    const { pipeline } = this;
    const { world, pool } = this.#composer;
    const frame = new RenderFrame(this.#composer, view, output, background);
    const covering = this.effects.filter((effect) => effect.covers(view));
    const effects = covering.filter((effect) => this.enabled.has(effect));
    const chooser = covering.findLast((effect) => effect.multisamples);
    const native = output.target ? !!output.target.antialias : world.cache.device.antialias;
    const antialias = this.allowsMsaa && pipeline.multisamples && (chooser ? effects.includes(chooser) : native);
    const hdr = effects.some((effect) => effect.afterScene !== undefined);
    // Users' code that is given the frame may read the scene's depth, or draw to the scene again.
    const hasUserPasses = effects.some((effect) => effect.runsUserPasses?.());
    const readsDepth = hasUserPasses || pipeline !== FORWARD || effects.some((effect) => effect.readsDepth);
    try {
      for (const effect of effects) effect.beforeScene?.(frame);
      frame.endPass();
      if (hdr || frame.refracts || (chooser && antialias !== native)) frame.divert({ hdr, antialias, readsDepth });
      pipeline.draw(frame);
      if (frame.isOffscreen) frame.endScene(hasUserPasses ? 'store' : 'discard');
      else frame.endScene(storeOp);
      for (const effect of effects) effect.afterScene?.(frame);
      frame.present(storeOp);
    } finally {
      frame.endPass();
      pool.giveBack();
      for (const name of LENT) view.inputs[name] = undefined;
    }
  }
}
