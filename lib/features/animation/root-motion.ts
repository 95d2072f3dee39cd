import { callable } from '../../core/checks.js';
import { badArgument, ProsceniumError } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { memoize } from '../../core/memoize.js';
import { Mesh } from '../../scene/mesh.js';
import { SLOT, STORE } from '../../scene/transform-node.js';
import { invokeHook } from '../../engine/error-context.js';
import { Component, SOURCE_OPTIONS } from '../../engine/component.js';
import { newMatrix, transformPoint } from '../../core/math/pose.js';
import { toDirection } from '../../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../../core/math/vectors.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { localMatrix } from '../../render/transforms/world-pose.js';
import { Animator } from './animator.js';
import type { Clip } from './clip.js';
import type { AnimatorState } from './animator-state.js';
import { ANIMATOR_STATE } from './playback.js';
import { RootMotionCurve } from './root-motion-curve.js';
import type { RootMotionDelta } from './root-motion-curve.js';

/** Which bone and which components of its movement {@link RootMotion} extracts, and where the movement goes. */
export interface RootMotionOptions {
  /** The name of the root bone. If omitted, it is the topmost bone whose position changes in each clip. */
  bone?: string;
  /** The up axis, in the model's space. For an SMD model it is `[0, 0, 1]`. @defaultValue `[0, 1, 0]` */
  up?: Vec3Like;
  /** Whether movement along the up axis is extracted too, as for climbing. @defaultValue `false` */
  vertical?: boolean;
  /** Whether rotation about the up axis is extracted too. @defaultValue `false` */
  turn?: boolean;
  /**
   * Receives each tick's movement as an offset in world space, in meters, and an angle about the up axis, in radians.
   * With this callback the mesh is not moved, so the game can move a body or a character controller instead.
   */
  onMove?: (offset: Vec3, angle: number) => void;
}

const ROOT_MOTION_OPTIONS = ['bone', 'up', 'vertical', 'turn', 'onMove'] as const;

/**
 * Extracts the root motion from an animator's clips and moves the mesh by it, so that feet do not slide and a loop does
 * not jump back. Only the animator's base motion moves the mesh. Its layers play in place.
 *
 * @example
 * ```ts
 * new RootMotion(animator, { turn: true });
 * ```
 */
export class RootMotion extends Component {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = ROOT_MOTION_OPTIONS;

  /** @internal */
  readonly [SOURCE_OPTIONS]: RootMotionOptions;
  readonly #state: AnimatorState;

  /**
   * Turns on root motion for an animator, until this object is destroyed.
   *
   * @param animator - An animator of a mesh. It owns the root motion.
   * @param options - The root bone, the components to extract, and a callback for the movement.
   * @throws {@link ProsceniumError} `bad-argument` if the animator's node is not a `Mesh`, or an option is invalid.
   * @throws {@link ProsceniumError} `unknown-name` if there is no such bone.
   * @throws {@link ProsceniumError} `busy` if the animator already has root motion.
   */
  constructor(animator: Animator, options: RootMotionOptions = {}) {
    checkConstructorOptions(new.target, options, ROOT_MOTION_OPTIONS, animator);
    const { bone, up = [0, 1, 0], vertical = false, turn = false, onMove } = options;
    const state = animator instanceof Animator && animator.node instanceof Mesh ? animator[ANIMATOR_STATE] : undefined;
    if (!state) throw badArgument('The owner of root motion', 'an Animator of a Mesh', animator?.node ?? animator);
    if (state.applyRootMotion)
      throw new ProsceniumError('busy', 'This animator already has a RootMotion. Destroy it first.');
    const { mixer, target } = state;
    const settings = {
      bone: bone === undefined ? bone : target.skeleton.get(bone),
      up: toDirection('The up axis of root motion', up),
      vertical,
      turn,
    };
    const { node } = animator;
    const move = onMove && callable('onMove', onMove);
    super(animator);
    this[SOURCE_OPTIONS] = { bone, up: settings.up, vertical, turn, onMove };
    this.#state = state;
    const curveOf = memoize((clip: Clip) => new RootMotionCurve(target.skeleton, clip, settings));
    mixer.removeRootMotion = (clip, skeleton, pose) => curveOf(clip).removeFrom(skeleton, pose);
    const matrix = newMatrix();
    state.applyRootMotion = () => {
      const total: RootMotionDelta = { offset: [0, 0, 0], angle: 0 };
      for (const { clipStates, phase, step } of mixer.layers[0].actions) {
        for (const { clip, weight, offset } of clipStates)
          if (step !== 0 && weight > 0) curveOf(clip).addDelta(phase + offset - step, phase + offset, weight, total);
      }
      const { offset, angle } = total;
      if (move)
        return invokeHook(this[LIFETIME], 'onMove', () =>
          move(transformPoint(node.getWorldMatrix(matrix), offset, 0), angle),
        );
      if (offset.some(Boolean)) node.setPosition(transformPoint(localMatrix(node[STORE], node[SLOT], matrix), offset));
      if (angle !== 0) node.rotate(settings.up, angle, 'own');
    };
    state.invalidatePose(true);
  }

  [END](): void {
    const state = this.#state;
    state.mixer.removeRootMotion = undefined;
    state.applyRootMotion = undefined;
    if (this[LIFETIME].parent?.alive) state.invalidatePose(true);
  }
}
