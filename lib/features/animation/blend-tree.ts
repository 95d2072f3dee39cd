import { finite, inRange, vector } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { Clip } from './clip.js';

/** Anything that an animator can play: a clip, a clip's name or index, or a blend tree. */
export type Motion<Parameter extends string = string> = string | number | Clip | BlendTree<Parameter>;

/** A motion and its position in a blend tree's parameter space. */
export interface BlendPoint<At, Parameter extends string = string> {
  /** The parameter value, or pair of values, at which only this motion plays. */
  at: At;
  /** The clip, the clip's name or index, or a nested blend tree. */
  motion: Motion<Parameter>;
  /**
   * Shifts the motion's cycle by a fraction from 0 to 1. Use 0.5 for a clip that starts on the other foot.
   *
   * @defaultValue 0
   */
  offset?: number;
}

const MAX_POINTS = 64;

/**
 * A blend tree (blend space), which mixes clips by the values of an animator's parameters. The clips share one
 * normalized time, so their footsteps line up. {@link blend1D} and {@link blend2D} create it. It is immutable, and any
 * number of animators can play it.
 */
export class BlendTree<Parameter extends string = string> {
  /** The names of this tree's own parameters, without those of nested trees. */
  readonly parameters: readonly Parameter[];
  /** The motions and their positions. Each `at` has two numbers, of which the second is 0 in a 1D tree. */
  readonly points: readonly Readonly<Required<BlendPoint<readonly number[], Parameter>>>[];

  /** @internal */
  constructor(parameters: readonly Parameter[], points: readonly BlendPoint<readonly number[], Parameter>[]) {
    if (!parameters.every((name) => typeof name === 'string'))
      throw badArgument("A blend's parameters", "names of an animator's parameters", parameters);
    this.parameters = parameters;
    this.points = points.map(({ at, motion, offset = 0 }) => {
      if (!(['string', 'number'].includes(typeof motion) || motion instanceof Clip || motion instanceof BlendTree))
        throw badArgument("The motion of a blend's point", 'a clip, its name or index, or another blend', motion);
      return { at, motion, offset: inRange("The offset of a blend's point", offset, 0, 1) };
    });
  }

  /**
   * @internal Writes each point's weight, by gradient band interpolation (Johansen 2009, "Automated Semi-Procedural
   * Animation for Character Locomotion"). A point's influence falls to 0 toward each other point. In one dimension,
   * this is linear interpolation between neighbors.
   */
  computeWeights(x: number, y: number, weights: Float64Array): void {
    const { points } = this;
    let sum = 0;
    for (let i = 0; i < points.length; i++) {
      const from = points[i].at;
      let weight = 1;
      for (let j = 0; j < points.length; j++) {
        const dx = points[j].at[0] - from[0];
        const dy = points[j].at[1] - from[1];
        if (j !== i) weight = Math.min(weight, 1 - ((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy));
      }
      weights[i] = Math.max(weight, 0);
      sum += weights[i];
    }
    // The nearest point always has a weight of at least 0.5, so the sum is not 0.
    for (let i = 0; i < points.length; i++) weights[i] /= sum;
  }
}

/** Returns whether two motions are the same. Blend trees are compared by structure. */
export function isSameMotion(a: Motion | undefined, b: Motion): boolean {
  if (a === b || !(a instanceof BlendTree && b instanceof BlendTree)) return a === b;
  const positions = ({ parameters, points }: BlendTree): string =>
    JSON.stringify([parameters, points.map(({ at, offset }) => [at, offset])]);
  return positions(a) === positions(b) && a.points.every(({ motion }, i) => isSameMotion(motion, b.points[i].motion));
}

function checkPoints<T>(points: readonly T[]): readonly T[] {
  if (Array.isArray(points) && points.length > 0 && points.length <= MAX_POINTS) return points as readonly T[];
  throw badArgument("A blend's points", `a list of 1 to ${MAX_POINTS} { at, motion }`, points);
}

/**
 * Creates a 1D blend tree, which mixes the two motions on either side of a parameter's value. Beyond the ends, only the
 * first or the last motion plays.
 *
 * @param parameter - The name of one of the animator's `parameters`.
 * @param points - From 1 to 64 motions with their thresholds, in increasing order of `at`.
 * @returns A blend tree to pass to `play`.
 * @throws {@link ProsceniumError} `bad-argument` if a point is invalid, or the thresholds are not strictly
 *   increasing.
 * @example
 * ```ts
 * const gait = blend1D('speed', [
 *   { at: 0, motion: 'idle' },
 *   { at: 1.4, motion: 'walk' },
 *   { at: 5, motion: 'run' },
 * ]);
 * ```
 */
export function blend1D<Parameter extends string, Inner extends string = never>(
  parameter: Parameter,
  points: readonly BlendPoint<number, Inner>[],
): BlendTree<Parameter | Inner> {
  const thresholds = checkPoints(points).map((point) => finite("The threshold, `at`, of a blend's point", point?.at));
  if (!thresholds.every((at, i) => i === 0 || at > thresholds[i - 1]))
    throw badArgument("A blend's thresholds", 'in increasing order, with no duplicates', thresholds);
  return new BlendTree<Parameter | Inner>(
    [parameter],
    points.map((point) => ({ ...point, at: [point.at, 0] })),
  );
}

/**
 * Creates a 2D blend tree, which mixes the motions around the values of two parameters, as for strafing.
 *
 * @param parameters - The names of two of the animator's `parameters`.
 * @param points - From 1 to 64 motions with their positions, which may lie anywhere in the plane.
 * @returns A blend tree to pass to `play`.
 * @throws {@link ProsceniumError} `bad-argument` if there are not two parameters, a point is invalid, or two points
 *   have the same position.
 * @example
 * ```ts
 * const strafe = blend2D(['x', 'z'], [
 *   { at: [0, 0], motion: 'idle' },
 *   { at: [1, 0], motion: 'right' },
 *   { at: [0, 1], motion: 'back' },
 * ]);
 * ```
 */
export function blend2D<Parameter extends string, Inner extends string = never>(
  parameters: readonly [x: Parameter, y: Parameter],
  points: readonly BlendPoint<ArrayLike<number>, Inner>[],
): BlendTree<Parameter | Inner> {
  if (!Array.isArray(parameters) || parameters.length !== 2)
    throw badArgument("A 2D blend's parameters", 'two names', parameters);
  const positions = checkPoints(points).map((point) =>
    Array.from(vector("The `at` of a 2D blend's point", point?.at, 2)),
  );
  const duplicate = positions.find(
    ([x, y], i) => positions.findIndex((position) => position[0] === x && position[1] === y) < i,
  );
  if (duplicate) throw badArgument('The `at` of each point of a blend', 'unique', duplicate);
  return new BlendTree<Parameter | Inner>(
    [parameters[0], parameters[1]],
    points.map((point, i) => ({ ...point, at: positions[i] })),
  );
}
