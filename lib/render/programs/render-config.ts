import type { StoreOp } from '../../gpu/device.js';
import type { Rgba } from '../../core/math/color.js';
import type { BackgroundLinking } from './background-linking.js';
import type { PassProgramKey } from './mesh-program.js';
import type { RenderFeature } from '../render-world.js';
import type { RenderOutput, View } from '../view.js';

/** A render pipeline and the enabled post-processing effects. It is immutable: any change creates a new object. */
export interface Composition {
  /** False once the pipeline or one of the effects has been destroyed. */
  readonly isAlive: boolean;
  /** Whether user code draws the meshes, and so may show one that another hides. */
  readonly hasUserPasses: boolean;
  draw(view: View, output: RenderOutput, clear: Readonly<Rgba> | undefined, storeOp: StoreOp): void;
}

/**
 * The scene-wide settings that decide which programs a frame needs. It is immutable: any change creates a new object.
 */
export interface RenderConfig {
  readonly features: readonly RenderFeature[];
  /** The key of the main pass, which includes the features' shader chunks. */
  readonly passKey: PassProgramKey;
  /** Unset when the scene is drawn in a single forward pass. */
  readonly composition?: Composition;
}

/** Keeps a scene drawing with its old programs until those of a new `RenderConfig` have all been linked. */
export class RenderConfigSwitch {
  /** The config that the scene has requested. */
  requested: RenderConfig = { features: [], passKey: { chunks: [], punctualLights: false } };
  readonly #linking: BackgroundLinking;
  /** The last config whose programs were all linked. Unset before the scene's first frame. */
  #linked: RenderConfig | undefined;
  #lastDryRun: { readonly config: RenderConfig; readonly materialCount: number } | undefined;
  /** These free the GPU resources of removed features, which the old programs still read. */
  readonly #deferred: (() => void)[] = [];

  constructor(linking: BackgroundLinking) {
    this.#linking = linking;
  }

  /** The config to draw with now. */
  get current(): RenderConfig {
    return (this.#linking.mode === 'skip' ? this.#linked : undefined) ?? this.requested;
  }

  /** Calls `release` once a removed feature is no longer used for drawing, which may be immediately. */
  afterLastUse(feature: RenderFeature, release: () => void): void {
    if (this.#linking.isEnabled && this.#linked?.features.includes(feature)) this.#deferred.push(release);
    else release();
  }

  /**
   * Switches to the requested config if it is ready. Call it before a frame is drawn.
   *
   * @param materialCount - How many material keys the scene has. Each needs its own programs.
   * @param drawViews - Draws every camera, for a dry run.
   * @returns False if there is nothing to draw with yet.
   */
  update(materialCount: number, drawViews: () => void): boolean {
    const linking = this.#linking;
    if (this.#linked === this.requested) return true;
    if (linking.mode === 'skip') {
      const last = this.#lastDryRun;
      if (last?.config !== this.requested || last.materialCount !== materialCount) {
        linking.dryRun(drawViews);
        this.#lastDryRun = { config: this.requested, materialCount };
      }
      if (linking.isBusy) {
        if (this.#linked?.composition?.isAlive !== false) return this.#linked !== undefined;
        // A destroyed effect or pipeline must not run again, so there is nothing to fall back on.
        linking.mode = 'wait';
      }
    }
    this.#linked = this.requested;
    this.releaseRemoved();
    return true;
  }

  releaseRemoved(): void {
    for (const release of this.#deferred.splice(0)) release();
  }
}
