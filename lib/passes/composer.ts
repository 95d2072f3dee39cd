import type { Rgba } from '../math/color.js';
import type { RenderWorld } from '../render/render-world.js';
import type { Output, View } from '../render/view.js';
import { KindShadings } from './mesh-kinds.js';
import { RenderFrame } from './render-frame.js';
import type { Workshop } from './render-frame.js';
import { ScreenPainter } from './screen-painter.js';
import { TargetPool } from './target-pool.js';

/** A pipeline, as the composer sees it. */
export interface Course {
  readonly multisamples: boolean;
  draw(frame: RenderFrame): void;
}

/** An effect, as the composer sees it. */
export interface Treatment {
  readonly order: number;
  /** Whether it is meant for a camera, and whether it is on. */
  covers(view: View): boolean;
  isOn(frame: RenderFrame): boolean;
  /** Set for the one effect that is no pass: whether it is on decides whether the scene is multisampled. */
  readonly multisamples?: boolean;
  beforeScene?(frame: RenderFrame): void;
  afterScene?(frame: RenderFrame): void;
}

export function drawForward(frame: RenderFrame): void {
  frame.drawMeshes('opaque').drawSky().drawMeshes('transmissive').drawMeshes('blended');
}

const FORWARD: Course = { multisamples: true, draw: drawForward };
/** What passes put among a view's inputs. The pool may free them before its next picture. */
const LENT = ['uBackdrop', 'uOcclusion'];

/** Draws each of a scene's pictures through its pipeline and its effects. With nothing to do, it draws straight out. */
export class Composer implements Workshop {
  readonly world: RenderWorld;
  readonly pool: TargetPool;
  readonly painter: ScreenPainter;
  readonly shadings = new KindShadings();
  /** The last is used. */
  readonly pipelines: Course[] = [FORWARD];
  /** In order. */
  readonly effects: Treatment[] = [];

  static of(world: RenderWorld): Composer {
    return (world.composer ??= new Composer(world)) as Composer;
  }

  private constructor(world: RenderWorld) {
    this.world = world;
    this.pool = new TargetPool(world.cache.device);
    this.painter = new ScreenPainter(world);
    world.preparers.add(() => this.pool.sweep());
    world.holdings.push(() => {
      this.pool.sweep(true);
      this.painter.release();
    });
  }

  draw(view: View, output: Output, background: Readonly<Rgba> | undefined): void {
    const frame = new RenderFrame(this, view, output, background);
    const pipeline = this.pipelines.at(-1)!;
    const covering = this.effects.filter((effect) => effect.covers(view));
    const effects = covering.filter((effect) => effect.isOn(frame));
    const chooser = covering.findLast((effect) => effect.multisamples);
    const native = output.target ? !!output.target.antialias : this.world.cache.device.antialias;
    const antialias = frame.quality.msaa && pipeline.multisamples && (chooser ? effects.includes(chooser) : native);
    const hdr = effects.some((effect) => effect.afterScene !== undefined);
    try {
      for (const effect of effects) effect.beforeScene?.(frame);
      frame.endPass();
      if (hdr || frame.refracts || (chooser && antialias !== native)) frame.divert(hdr, antialias);
      pipeline.draw(frame);
      frame.endScene();
      for (const effect of effects) effect.afterScene?.(frame);
      frame.present();
    } finally {
      frame.endPass();
      this.pool.giveBack();
      for (const name of LENT) view.inputs[name] = undefined;
    }
  }
}
