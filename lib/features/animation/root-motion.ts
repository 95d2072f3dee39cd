import { callable } from '../../core/checks.js';
import { badArgument, ProsceniumError } from '../../core/errors.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { once } from '../../core/once.js';
import { Mesh } from '../../scene/mesh.js';
import { SLOT, STORE } from '../../scene/transform-node.js';
import { invokeHook } from '../../engine/error-context.js';
import { Component, SOURCE_OPTIONS } from '../../engine/component.js';
import { identity, transformPoint } from '../../core/math/pose.js';
import { toDirection } from '../../core/math/vectors.js';
import type { Vec3, Vec3Like } from '../../core/math/vectors.js';
import { localMatrix } from '../../render/transforms/world-pose.js';
import { Animator } from './animator.js';
import type { Clip } from './clip.js';
import type { AnimatorState } from './animator-state.js';
import { ANIMATOR_STATE } from './playback.js';
import { RootMotionCurve } from './root-motion-curve.js';
import type { RootMotionDelta } from './root-motion-curve.js';

/** What `new RootMotion` takes. */
export interface RootMotionOptions {
  /** Default: in each clip, the topmost bone that changes its position. */
  bone?: string;
  /** In the model's own axes. Default +Y. */
  up?: Vec3Like;
  /** Whether rising and falling are taken too, as for a climb; and turning about up. Default false. */
  vertical?: boolean;
  turn?: boolean;
  /** Is given each tick's travel, in the world's metres and in radians, and the mesh is then left where it is. */
  onMove?: (offset: Vec3, angle: number) => void;
}

/**
 * Takes the travel out of an animator's clips and moves the mesh by it, so that feet do not slide and a loop does not
 * jump back. The animator's own motion travels; its layers are only held in place.
 *
 * @example new RootMotion(this.animator, { turn: true });
 */
export class RootMotion extends Component {
  /** @internal */
  readonly [SOURCE_OPTIONS]: RootMotionOptions;
  readonly #performance: AnimatorState;

  constructor(
    animator: Animator,
    { bone, up = [0, 1, 0], vertical = false, turn = false, onMove }: RootMotionOptions = {},
  ) {
    const performance =
      animator instanceof Animator && animator.node instanceof Mesh ? animator[ANIMATOR_STATE] : undefined;
    if (!performance)
      throw badArgument('The owner of root motion', 'an Animator of a Mesh', animator?.node ?? animator);
    if (performance.travel)
      throw new ProsceniumError('busy', 'This animator has root motion already. Destroy that first.');
    const { mixer, subject } = performance;
    const extraction = {
      bone: bone === undefined ? bone : subject.skeleton.get(bone),
      up: toDirection('Up', up),
      vertical,
      turn,
    };
    const { node } = animator;
    const move = onMove && callable('onMove', onMove);
    super(animator);
    this[SOURCE_OPTIONS] = { bone, up: extraction.up, vertical, turn, onMove };
    this.#performance = performance;
    const strideOf = once((clip: Clip) => new RootMotionCurve(subject.skeleton, clip, extraction));
    mixer.pin = (clip, skeleton, pose) => strideOf(clip).pin(skeleton, pose);
    const matrix = identity();
    performance.travel = () => {
      const total: RootMotionDelta = { offset: [0, 0, 0], angle: 0 };
      for (const { strands, phase, step } of mixer.decks[0].actions) {
        for (const { clip, weight, offset } of strands)
          if (step !== 0 && weight > 0) strideOf(clip).addTravel(phase + offset - step, phase + offset, weight, total);
      }
      const { offset, angle } = total;
      if (move)
        return invokeHook(this[LIFETIME], 'onMove', () =>
          move(transformPoint(node.getWorldMatrix(matrix), offset, 0), angle),
        );
      if (offset.some(Boolean)) node.setPosition(transformPoint(localMatrix(node[STORE], node[SLOT], matrix), offset));
      if (angle !== 0) node.rotate(extraction.up, angle, 'own');
    };
    performance.show(true);
  }

  [END](): void {
    const performance = this.#performance;
    performance.travel = performance.mixer.pin = undefined;
    if (this[LIFETIME].parent?.alive) performance.show(true);
  }
}
