import { LIFETIME, RELEASE } from '../../core/lifetime.js';
import { Camera, CAMERA_OPTIONS } from '../../scene/camera.js';
import type { CameraOptions } from '../../scene/camera.js';
import { withOwnerContext } from '../../engine/error-context.js';
import type { Owner } from '../../engine/owner.js';
import type { System } from '../../engine/system.js';
import type { Input } from '../../engine/input/input.js';

export const UPDATE_RIG = /* @__PURE__ */ Symbol('update rig');

/** Moves camera rigs at the end of a tick, after their targets have moved. */
class CameraRigSystem implements System {
  readonly phase = 'cameras';
  readonly rigs = new Set<CameraRig>();

  onTick(dt: number): void {
    for (const rig of this.rigs) {
      if (!rig[LIFETIME].alive) continue;
      try {
        rig[UPDATE_RIG](dt, rig.controls && (rig.active || rig.viewport) ? rig[LIFETIME].context.input : undefined);
      } catch (error) {
        throw withOwnerContext(error, rig[LIFETIME], 'its update');
      }
    }
  }
}

/** The options that the orbit, third-person and free cameras add to those of a `Camera`. */
export interface CameraRigOptions extends CameraOptions {
  /** Whether player input controls the camera. @defaultValue `true` */
  controls?: boolean;
}

export const CAMERA_RIG_OPTIONS = [...CAMERA_OPTIONS, 'controls'] as const;

/**
 * The base class of cameras that move themselves. A rig moves at the end of each tick and is interpolated like any
 * node, so it behaves the same at any refresh rate, and its target does not jitter on screen.
 */
export abstract class CameraRig extends Camera {
  /** Whether player input controls the camera. It gets input only while it is active or has a viewport. */
  controls: boolean;
  readonly #rigs: Set<CameraRig>;

  /** @internal */
  constructor(owner: Owner, { controls = true, ...options }: CameraRigOptions) {
    super(owner, options);
    this.controls = controls;
    this.#rigs = this[LIFETIME].context.use(CameraRigSystem).rigs.add(this);
  }

  abstract [UPDATE_RIG](dt: number, input: Input | undefined): void;

  override [RELEASE](): void {
    this.#rigs.delete(this);
    super[RELEASE]();
  }
}
