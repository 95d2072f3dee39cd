import { RELEASE } from '../../../core/lifetime.js';
import { Component } from '../../../engine/component.js';
import { sceneStateOf } from '../../../engine/owner.js';
import type { Owner } from '../../../engine/owner.js';
import { Composer, drawForward, IS_BUILT_IN } from './composer.js';
import type { PipelineEntry } from './composer.js';
import type { RenderFrame } from './render-frame.js';

/**
 * The base class of render pipelines. A pipeline is the sequence of passes that renders a scene for each camera. A
 * scene uses its newest pipeline, or forward rendering if it has none.
 *
 * @example
 * ```ts
 * class OpaqueOnly extends RenderPipeline {
 *   draw(frame: RenderFrame): void {
 *     frame.drawMeshes('opaque').drawSky();
 *   }
 * }
 * new OpaqueOnly(scene);
 * ```
 */
export abstract class RenderPipeline extends Component {
  /**
   * Whether the scene's offscreen color buffer may be multisampled. Override it with false if the pipeline gains
   * nothing from MSAA.
   *
   * @defaultValue `true`
   */
  readonly multisamples: boolean = true;
  readonly #pipelines: PipelineEntry[];

  /**
   * Makes this pipeline the active pipeline of the owner's scene, until it is destroyed or a newer one is created.
   *
   * @param owner - The scene, or an object in the scene. The pipeline is destroyed with its owner.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner) {
    const { world } = sceneStateOf(owner, 'RenderPipeline');
    super(owner);
    this.#pipelines = Composer.of(world).pipelines;
    this.#pipelines.push(this);
  }

  /**
   * Renders the scene for one camera. The engine calls it for each camera in each frame, and sometimes once more to
   * find the shaders that the pipeline needs.
   *
   * @param frame - The frame to render to. It is valid only during the call.
   */
  abstract draw(frame: RenderFrame): void;

  [RELEASE](): void {
    this.#pipelines.splice(this.#pipelines.indexOf(this), 1);
  }
}

/** Forward rendering, which lights each mesh as it is drawn. A scene with no pipeline renders in the same way. */
export class ForwardPipeline extends RenderPipeline {
  /**
   * Renders the opaque meshes, the sky, the transmissive meshes and the transparent objects. The engine calls it.
   *
   * @param frame - The frame of the camera that is being rendered.
   */
  draw(frame: RenderFrame): void {
    drawForward(frame);
  }

  /** @internal */
  get [IS_BUILT_IN](): boolean {
    return this.draw === ForwardPipeline.prototype.draw;
  }
}
