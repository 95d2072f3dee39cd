import { setImmediate as nextTurn } from 'node:timers/promises';
import { Deferred } from '../../core/deferred.js';
import { ProsceniumError } from '../../core/errors.js';
import type { Runtime } from '../../engine/runtime.js';
import type { HeadlessPlatform } from '../../platform/headless/headless-platform.js';
import type { ReplayPort } from '../../platform/replay-port.js';
import type { Answer, Journal } from '../../persistence/replay/journal.js';
import { StateHash } from '../../persistence/replay/state-hash.js';
import { ReplayInputDriver } from './replay-input-driver.js';

interface Promised {
  readonly answer: Answer;
  /** Lets it settle, and resolves once it has. */
  readonly release: () => Promise<unknown>;
}

function revive({ name, message, code, fields }: NonNullable<Answer['error']>): Error {
  const Class = [TypeError, RangeError, SyntaxError].find((each) => each.name === name) ?? Error;
  return code ? new ProsceniumError(code, message) : Object.assign(new Class(message), fields, { name });
}

/** The tape that plays. Promises cannot settle within a frame, so whoever steps the engine stops wherever one is due. */
export class PlaybackReplayPort implements ReplayPort {
  readonly isPlaying = true;
  /** How many have begun. */
  ticks = 0;
  /** The first whose hash was not the journal's. */
  divergence: number | undefined;
  readonly standIn: ReplayInputDriver;

  readonly #journal: Journal;
  readonly #runtime: Runtime;
  readonly #hash: StateHash;
  /** The ticks before which something has to be waited for, latest first. */
  readonly #stops: number[];
  readonly #asked = new Map<string, number>();
  #promised: Promised[] = [];
  /** Those that were due as soon as they were asked for. */
  readonly #prompt: Promise<unknown>[] = [];
  /** Promises that are due up to this tick need not wait. */
  #due = 0;
  #isInTick = false;

  constructor(journal: Journal, runtime: Runtime, platform: HeadlessPlatform) {
    this.#journal = journal;
    this.#runtime = runtime;
    this.#hash = new StateHash(runtime);
    this.standIn = new ReplayInputDriver(journal, runtime, platform);
    const settlings = [...journal.answers.values()].flat().flatMap(({ tick }) => tick ?? []);
    this.#stops = [...new Set([...journal.entries, ...settlings])].sort((a, b) => b - a);
  }

  /** How many ticks can run before the next stop. */
  get room(): number {
    return (this.#stops.at(-1) ?? Infinity) - 1 - this.ticks;
  }

  /**
   * Does what came before the next tick, and returns what to wait for. While a scene loads there is nothing, until the
   * tick at which it was entered, since any wait could let the load end sooner than it did.
   */
  catchUp(): Promise<void> | undefined {
    const tick = (this.#due = this.#stops.pop()!);
    const isEntry = this.#journal.entries.includes(tick) || tick > this.#journal.ticks;
    this.standIn.setConditions(tick);
    return this.#runtime.engine.state === 'loading' && !isEntry ? undefined : this.#settle(isEntry);
  }

  beginTick(): void {
    this.#isInTick = true;
    this.standIn.act(++this.ticks);
  }

  endTick(): void {
    const hash = this.#hash.finish();
    if (hash !== (this.#journal.hashes[this.ticks - 1] ?? hash)) this.divergence ??= this.ticks;
    this.#isInTick = false;
  }

  sample<T extends string | number | undefined>(name: string, read: () => T): T {
    const history = this.#journal.facts.get(name);
    const now = this.ticks + Number(!this.#isInTick);
    // Frames fall elsewhere than they did, so a fact may be wanted a little before it first was.
    return history?.length ? ((history.findLast(([tick]) => tick <= now) ?? history[0])[1] as T) : read();
  }

  recordCall<T>(name: string, ask: () => T): T {
    const answer = this.#next(name);
    if (!answer) return ask();
    const outcome = (): T => {
      if (answer.error) throw revive(answer.error);
      return answer.isPromise && answer.tick === undefined ? ask() : (answer.value as T);
    };
    return answer.isPromise ? (this.#promise(answer, outcome) as T) : outcome();
  }

  recordCompletion<T>(name: string, work: Promise<T>): Promise<T> {
    const answer = this.#next(name);
    work.catch(() => {});
    return answer ? this.#promise(answer, () => (answer.error ? Promise.reject(revive(answer.error)) : work)) : work;
  }

  hash(value: number | string): void {
    this.#hash.mix(value);
  }

  /** Hands the game over to the test. What the journal never saw settle is now really asked. */
  stop(): void {
    this.#runtime.ports.tape = undefined;
    this.standIn.leave();
    for (const { release } of this.#promised.splice(0)) void release();
  }

  #next(name: string): Answer | undefined {
    const index = this.#asked.get(name) ?? 0;
    this.#asked.set(name, index + 1);
    return this.#journal.answers.get(name)?.[index];
  }

  #promise<T>(answer: Answer, outcome: () => T | Promise<T>): Promise<T> {
    const gate = new Deferred<void>();
    const promise = gate.promise.then(outcome);
    const release = (): Promise<unknown> => (gate.resolve(), promise.catch(() => {}));
    if ((answer.tick ?? Infinity) <= this.#due) this.#prompt.push(release());
    else this.#promised.push({ answer, release });
    return promise;
  }

  async #settle(isEntry: boolean): Promise<void> {
    const isDue = ({ answer }: Promised): boolean => (answer.tick ?? Infinity) <= this.#due;
    const due = this.#promised.filter(isDue).sort((a, b) => a.answer.order! - b.answer.order!);
    this.#promised = this.#promised.filter((each) => !isDue(each));
    for (const { release } of due) await release().then(() => nextTurn());
    await nextTurn();
    // What those have led to asking for may be due as well.
    while (this.#prompt.length > 0) await Promise.allSettled(this.#prompt.splice(0)).then(() => nextTurn());
    if (isEntry) await this.#runtime.engine.ready();
  }
}
