import { RELEASE } from '../../../core/lifetime.js';
import { Component } from '../../../engine/component.js';
import { sceneStateOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import { Composer, drawForward } from './composer.js';
import type { PipelineEntry } from './composer.js';
import type { RenderFrame } from './render-frame.js';

/**
 * The passes that draw a scene, for each camera. A scene uses its newest pipeline, or forward rendering if it has none.
 *
 * @example
 * class NoGlass extends RenderPipeline {
 *   draw(frame: RenderFrame): void {
 *     frame.drawMeshes('opaque').drawSky();
 *   }
 * }
 */
export abstract class RenderPipeline extends Component {
  /** Whether the pipeline benefits from a multisampled target. */
  readonly multisamples: boolean = true;
  readonly #pipelines: PipelineEntry[];

  constructor(owner: Owner) {
    const { world } = sceneStateOf(owner, 'RenderPipeline');
    super(owner);
    this.#pipelines = Composer.of(world).pipelines;
    this.#pipelines.push(this);
  }

  abstract draw(frame: RenderFrame): void;

  [RELEASE](): void {
    this.#pipelines.splice(this.#pipelines.indexOf(this), 1);
  }
}

/** Forward rendering, the default: lights each mesh as it is drawn. */
export class ForwardPipeline extends RenderPipeline {
  draw(frame: RenderFrame): void {
    drawForward(frame);
  }
}
