import { RELEASE } from '../../../core/lifetime.js';
import { Component } from '../../../engine/component.js';
import { stageOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import { Composer, drawForward } from './composer.js';
import type { PipelineEntry } from './composer.js';
import type { RenderFrame } from './render-frame.js';

/**
 * The passes that draw a scene, for each of its cameras. A scene uses its newest, and is drawn forward with none.
 *
 * @example
 * class NoGlass extends RenderPipeline {
 *   draw(frame: RenderFrame): void {
 *     frame.drawMeshes('opaque').drawSky();
 *   }
 * }
 */
export abstract class RenderPipeline extends Component {
  /** Whether a multisampled picture is of any use to it. */
  readonly multisamples: boolean = true;
  readonly #pipelines: PipelineEntry[];

  constructor(owner: Owner) {
    const { world } = stageOf(owner, 'RenderPipeline');
    super(owner);
    (this.#pipelines = Composer.of(world).pipelines).push(this);
  }

  abstract draw(frame: RenderFrame): void;

  [RELEASE](): void {
    this.#pipelines.splice(this.#pipelines.indexOf(this), 1);
  }
}

/** Lights each mesh as it is drawn. It is what a scene starts with. */
export class ForwardPipeline extends RenderPipeline {
  draw(frame: RenderFrame): void {
    drawForward(frame);
  }
}
