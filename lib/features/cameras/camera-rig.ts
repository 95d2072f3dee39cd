import { LIFETIME, RELEASE } from '../../core/lifetime.js';
import { Camera } from '../../scene/camera.js';
import type { CameraOptions } from '../../scene/camera.js';
import { withOwnerContext } from '../../engine/error-context.js';
import type { Owner } from '../../engine/owner.js';
import type { System } from '../../engine/system.js';
import type { Input } from '../../engine/input/input.js';

export const STEER = /* @__PURE__ */ Symbol('steer');

/** Moves cameras last of all in a tick, when what they follow has moved. */
class CameraRigSystem implements System {
  readonly phase = 'cameras';
  readonly rigs = new Set<CameraRig>();

  onTick(dt: number): void {
    for (const rig of this.rigs) {
      if (!rig[LIFETIME].alive) continue;
      try {
        rig[STEER](dt, rig.controls && (rig.active || rig.viewport) ? rig[LIFETIME].context.input : undefined);
      } catch (error) {
        throw withOwnerContext(error, rig[LIFETIME], 'its move');
      }
    }
  }
}

/** What every camera that moves by itself takes. */
export interface CameraRigOptions extends CameraOptions {
  /** Whether the player's input steers it. Default true. */
  controls?: boolean;
}

/**
 * A camera that moves itself. It does so in game time and is drawn between ticks like anything else, so it feels the same at
 * any refresh rate, and what it follows holds still in the picture. Only a camera that is being shown takes input.
 */
export abstract class CameraRig extends Camera {
  controls: boolean;
  readonly #rigs: Set<CameraRig>;

  /** @internal */
  constructor(owner: Owner, { controls = true, ...options }: CameraRigOptions) {
    super(owner, options);
    this.controls = controls;
    this.#rigs = this[LIFETIME].context.use(CameraRigSystem).rigs.add(this);
  }

  abstract [STEER](dt: number, input: Input | undefined): void;

  override [RELEASE](): void {
    this.#rigs.delete(this);
    super[RELEASE]();
  }
}
