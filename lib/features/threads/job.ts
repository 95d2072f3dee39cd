import { callable } from '../../core/checks.js';
import { badArgument, messageOf, ProsceniumError } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { SceneNode } from '../../scene/scene-node.js';
import { invokeHook } from '../../engine/error-context.js';
import { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import type { System } from '../../engine/system.js';
import type { WorkerPool } from './worker-pool.js';
import type { JobPoses } from './protocol.js';

/** The function that {@link Threads.run} runs in a worker, its inputs, and the callback for its result. */
export interface JobOptions<Input, Result> {
  /** The nodes whose current world transforms are passed to the job. If omitted, the snapshot is empty. */
  nodes?: readonly SceneNode[];
  /** Data for the job, which must be structured-cloneable. If omitted, the job receives `undefined`. */
  input?: Input;
  /**
   * The function to run. It is sent to a worker as source text, so it can use only its arguments and standard globals.
   * It must return its result synchronously, and the result must be structured-cloneable.
   */
  job: (snapshot: JobPoses, input: Input) => Result;
  /** Receives the job's result in a later tick of the owner. It is not called if the owner has been destroyed. */
  onResult: (result: Result) => void;
}

export const JOB_OPTIONS = ['nodes', 'input', 'job', 'onResult'] as const;

function snapshotOf(nodes: readonly SceneNode[]): JobPoses {
  const count = nodes.length;
  const positions = new Float64Array(3 * count);
  const rotations = new Float64Array(4 * count);
  const scales = new Float64Array(3 * count);
  const scratch = new Float64Array(4);
  nodes.forEach((node, i) => {
    if (!(node instanceof SceneNode)) throw badArgument("Each of a job's nodes", 'a SceneNode', node);
    const put = (array: Float64Array, size: number): void => {
      for (let k = 0; k < size; k++) array[i * size + k] = scratch[k];
    };
    node.getWorldPosition(scratch);
    put(positions, 3);
    if (node.parent) node.getWorldRotation(scratch);
    else node.getRotation(scratch);
    put(rotations, 4);
    if (node.parent) node.getWorldScale(scratch);
    else node.getScale(scratch);
    put(scales, 3);
  });
  return { count, positions, rotations, scales };
}

/** Delivers job results on a tick group's own clock. Results that arrive during a tick wait for the next tick. */
class JobResultSystem implements System {
  readonly phase = 'input';
  readonly deliveries: (() => void)[] = [];

  onTick(): void {
    for (const deliver of this.deliveries.splice(0)) deliver();
  }
}

/**
 * A background job from {@link Threads.run} whose result has not been delivered yet. Destroy it to discard the result.
 */
export class Job<Input = unknown, Result = unknown> extends Component {
  /** @internal */
  constructor(owner: Owner, pool: WorkerPool, { nodes = [], input, job, onResult }: JobOptions<Input, Result>) {
    callable('A job', job);
    callable("A job's onResult", onResult);
    const snapshot = snapshotOf(nodes);
    super(owner);
    const { deliveries } = this[LIFETIME].context.use(JobResultSystem);
    /** `getResult` returns the result, or throws the job's error. */
    const deliver = (getResult: () => Result): void => {
      deliveries.push(() => {
        if (!this[LIFETIME].alive) return;
        this.destroy();
        invokeHook(this[LIFETIME], 'its job', () => onResult(getResult()));
      });
    };
    const fail = (error: unknown): void =>
      deliver(() => {
        throw error;
      });
    const runInline = (): void => {
      if (!this[LIFETIME].alive) return;
      try {
        const result = job(snapshot, input as Input);
        deliver(() => result);
      } catch (error) {
        fail(error);
      }
    };
    try {
      if (pool.size === 0) runInline();
      else {
        pool.assign(
          { type: 'job', source: String(job), snapshot, input },
          {
            finish: (reply) =>
              'error' in reply ? fail(new Error(reply.error)) : deliver(() => reply.result as Result),
            abandon: runInline,
          },
        );
      }
    } catch (error) {
      this.destroy();
      throw new ProsceniumError('bad-argument', `A job's input must be plain data. ${messageOf(error)}`, {
        cause: error,
      });
    }
  }
}
