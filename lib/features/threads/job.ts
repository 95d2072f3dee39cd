import { callable } from '../../core/checks.js';
import { badArgument, messageOf, ProsceniumError } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { SceneNode } from '../../scene/scene-node.js';
import { invokeHook } from '../../engine/error-context.js';
import { Component } from '../../engine/component.js';
import type { Owner } from '../../engine/owner.js';
import type { System } from '../../engine/system.js';
import type { Pool } from './pool.js';
import type { JobPoses } from './protocol.js';

/** What `Threads.run` takes. */
export interface JobOptions<Input, Result> {
  /** The nodes whose world poses it is given, as they are now. Default none. */
  nodes?: readonly SceneNode[];
  /** Anything that can be cloned for a worker, as must the result. */
  input?: Input;
  /** It is sent to a worker as text, so it can use nothing but its arguments and the language's own globals. */
  job: (snapshot: JobPoses, input: Input) => Result;
  /** Called in a later tick of the owner's, unless the owner has gone. */
  onResult: (result: Result) => void;
}

function snapshotOf(nodes: readonly SceneNode[]): JobPoses {
  const count = nodes.length;
  const [positions, rotations, scales] = [3, 4, 3].map((size) => new Float64Array(size * count));
  const scratch = new Float64Array(4);
  nodes.forEach((node, i) => {
    if (!(node instanceof SceneNode)) throw badArgument("Each of a job's nodes", 'a SceneNode', node);
    const put = (array: Float64Array, size: number): void => {
      for (let k = 0; k < size; k++) array[i * size + k] = scratch[k];
    };
    node.getWorldPosition(scratch);
    put(positions, 3);
    node[node.parent ? 'getWorldRotation' : 'getRotation'](scratch);
    put(rotations, 4);
    node[node.parent ? 'getWorldScale' : 'getScale'](scratch);
    put(scales, 3);
  });
  return { count, positions, rotations, scales };
}

/** Hands results over on a layer's own clock. Those that come in during a tick wait for the next. */
class Inbox implements System {
  readonly phase = 'input';
  readonly deliveries: (() => void)[] = [];

  onTick(): void {
    for (const deliver of this.deliveries.splice(0)) deliver();
  }
}

/** A job that has not yet been answered. Destroy it to drop the answer. */
export class Job<Input = unknown, Result = unknown> extends Component {
  /** @internal */
  constructor(owner: Owner, pool: Pool, { nodes = [], input, job, onResult }: JobOptions<Input, Result>) {
    callable('A job', job);
    callable("A job's onResult", onResult);
    const snapshot = snapshotOf(nodes);
    super(owner);
    const { deliveries } = this[LIFETIME].context.use(Inbox);
    /** `answer` gives the result, or throws what the job did. */
    const deliver = (answer: () => Result): void =>
      void deliveries.push(() => {
        if (!this[LIFETIME].alive) return;
        this.destroy();
        invokeHook(this[LIFETIME], 'its job', () => onResult(answer()));
      });
    const fail = (error: unknown): void =>
      deliver(() => {
        throw error;
      });
    const runHere = (): void => {
      if (!this[LIFETIME].alive) return;
      try {
        const result = job(snapshot, input as Input);
        deliver(() => result);
      } catch (error) {
        fail(error);
      }
    };
    try {
      if (pool.size === 0) runHere();
      else {
        pool.assign(
          { type: 'job', source: String(job), snapshot, input },
          {
            finish: (reply) =>
              'error' in reply ? fail(new Error(reply.error)) : deliver(() => reply.result as Result),
            abandon: runHere,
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
