import { setImmediate as nextTurn } from 'node:timers/promises';
import { Deferred } from '../../core/deferred.js';
import { ProsceniumError } from '../../core/errors.js';
import type { Runtime } from '../../engine/runtime.js';
import type { HeadlessPlatform } from '../../platform/headless/headless-platform.js';
import type { ReplayPort } from '../../platform/replay-port.js';
import type { RecordedCall, Journal } from '../../persistence/replay/journal.js';
import { StateHash } from '../../persistence/replay/state-hash.js';
import { ReplayInputDriver } from './replay-input-driver.js';

interface PendingPromise {
  readonly answer: RecordedCall;
  /** Lets the promise settle, and resolves once it has. */
  readonly release: () => Promise<unknown>;
}

function revive({ name, message, code, fields }: NonNullable<RecordedCall['error']>): Error {
  const Class = [TypeError, RangeError, SyntaxError].find((each) => each.name === name) ?? Error;
  return code ? new ProsceniumError(code, message) : Object.assign(new Class(message), fields, { name });
}

/** The replay port for playback. Promises cannot settle within a frame, so the caller stops wherever one is due. */
export class PlaybackReplayPort implements ReplayPort {
  readonly isPlaying = true;
  /** The number of ticks that have begun. */
  ticks = 0;
  /** The first tick whose hash differed from the journal's. */
  divergence: number | undefined;
  readonly inputDriver: ReplayInputDriver;

  readonly #journal: Journal;
  readonly #runtime: Runtime;
  readonly #hash: StateHash;
  /** The ticks before which playback must stop and wait, latest first. */
  readonly #stops: number[];
  readonly #callCounts = new Map<string, number>();
  #pending: PendingPromise[] = [];
  /** The promises that were already due when they were requested. */
  readonly #alreadyDue: Promise<unknown>[] = [];
  /** Promises that are due up to this tick need not wait. */
  #due = 0;
  #isInTick = false;

  constructor(journal: Journal, runtime: Runtime, platform: HeadlessPlatform) {
    this.#journal = journal;
    this.#runtime = runtime;
    this.#hash = new StateHash(runtime);
    this.inputDriver = new ReplayInputDriver(journal, runtime, platform);
    const settleTicks = [...journal.answers.values()].flat().flatMap(({ tick }) => tick ?? []);
    this.#stops = [...new Set([...journal.entries, ...settleTicks])].sort((a, b) => b - a);
  }

  /** The number of ticks that can run before the next stop. */
  get ticksUntilStop(): number {
    return (this.#stops.at(-1) ?? Infinity) - 1 - this.ticks;
  }

  /**
   * Applies the events that preceded the next tick, and returns a promise to wait for. While a scene loads it returns
   * undefined until the tick of the scene's entry, since any wait could let the load end sooner than it was recorded.
   */
  catchUp(): Promise<void> | undefined {
    const tick = this.#stops.pop()!;
    this.#due = tick;
    const isEntry = this.#journal.entries.includes(tick) || tick > this.#journal.ticks;
    this.inputDriver.setConditions(tick);
    return this.#runtime.engine.state === 'loading' && !isEntry ? undefined : this.#settle(isEntry);
  }

  beginTick(): void {
    this.#isInTick = true;
    this.ticks++;
    this.inputDriver.queueInput(this.ticks);
  }

  endTick(): void {
    const hash = this.#hash.finish();
    if (hash !== (this.#journal.hashes[this.ticks - 1] ?? hash)) this.divergence ??= this.ticks;
    this.#isInTick = false;
  }

  sample<T extends string | number | undefined>(name: string, read: () => T): T {
    const history = this.#journal.facts.get(name);
    const now = this.#isInTick ? this.ticks : this.ticks + 1;
    // Frame timing differs from the recording, so a value may be read slightly before its first recorded tick.
    return history?.length ? ((history.findLast(([tick]) => tick <= now) ?? history[0])[1] as T) : read();
  }

  recordCall<T>(name: string, call: () => T): T {
    const answer = this.#next(name);
    if (!answer) return call();
    const outcome = (): T => {
      if (answer.error) throw revive(answer.error);
      return answer.isPromise && answer.tick === undefined ? call() : (answer.value as T);
    };
    return answer.isPromise ? (this.#promise(answer, outcome) as T) : outcome();
  }

  recordCompletion<T>(name: string, work: Promise<T>): Promise<T> {
    const answer = this.#next(name);
    work.catch(() => {});
    return answer ? this.#promise(answer, () => (answer.error ? Promise.reject(revive(answer.error)) : work)) : work;
  }

  hash(value: number | string): void {
    this.#hash.add(value);
  }

  /** Hands the game over to the test. Calls that never settled in the journal are now really made. */
  stop(): void {
    this.#runtime.ports.replay = undefined;
    this.inputDriver.detach();
    for (const { release } of this.#pending.splice(0)) void release();
  }

  #next(name: string): RecordedCall | undefined {
    const index = this.#callCounts.get(name) ?? 0;
    this.#callCounts.set(name, index + 1);
    return this.#journal.answers.get(name)?.[index];
  }

  #promise<T>(answer: RecordedCall, outcome: () => T | Promise<T>): Promise<T> {
    const gate = new Deferred<void>();
    const promise = gate.promise.then(outcome);
    const release = (): Promise<unknown> => {
      gate.resolve();
      return promise.catch(() => {});
    };
    if ((answer.tick ?? Infinity) <= this.#due) this.#alreadyDue.push(release());
    else this.#pending.push({ answer, release });
    return promise;
  }

  async #settle(isEntry: boolean): Promise<void> {
    const isDue = ({ answer }: PendingPromise): boolean => (answer.tick ?? Infinity) <= this.#due;
    const due = this.#pending.filter(isDue).sort((a, b) => a.answer.order! - b.answer.order!);
    this.#pending = this.#pending.filter((each) => !isDue(each));
    for (const { release } of due) await release().then(() => nextTurn());
    await nextTurn();
    // Those promises may have led to new requests that are also due.
    while (this.#alreadyDue.length > 0) await Promise.allSettled(this.#alreadyDue.splice(0)).then(() => nextTurn());
    if (isEntry) await this.#runtime.engine.ready();
  }
}
