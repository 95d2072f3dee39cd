import { formatValue, messageOf, ProsceniumError } from '../../core/errors.js';
import type { LoadFailure } from '../../engine/flow/run-plan.js';
import type { RecordingAdapter } from '../../engine/protocols/recording-adapter.js';
import type { Runtime } from '../../engine/runtime.js';
import { createDeviceAdapter } from '../../features/input/recording.js';
import type { DeviceEnvironment } from '../../features/input/recording.js';
import { UiAdapter } from '../../features/ui/recording.js';
import { JOURNAL } from '../../formats/stored/container.js';
import { copyValues } from '../../formats/stored/stored-values.js';
import type { RawInput } from '../../platform/platform.js';
import { prefersReducedMotion } from '../../platform/reduced-motion.js';
import type { ReplayPort } from '../../platform/replay-port.js';
import { isGameOwned } from '../../engine/protocols/tool-ownership.js';
import { MAX_TICKS } from './journal.js';
import type { RecordedCall, Journal, JournalEvent, RecordedEnvironment } from './journal.js';
import { StateHash } from './state-hash.js';

/** A journal with this many events is still within the limits of its file. */
const MAX_EVENTS = 750_000;
/** A gamepad event holds every button and axis, so it counts as this many. */
const GAMEPAD_EVENT_WEIGHT = 4;

const isPromise = (value: unknown): value is Promise<unknown> =>
  typeof (value as Promise<unknown> | undefined)?.then === 'function';

/** If the first scene failed to load, the flow's `failed` scene is entered first, and its data contains the run's. */
function startDataOf(data: unknown): unknown {
  const failure = data as Partial<LoadFailure> | undefined;
  return failure?.error instanceof ProsceniumError && typeof failure.scene === 'string' ? failure.data : data;
}

const describeError = (error: unknown): RecordedCall['error'] => ({
  name: String((error as Error | undefined)?.name ?? 'Error'),
  message: messageOf(error),
  code: error instanceof ProsceniumError ? error.code : undefined,
  fields: Object.fromEntries(
    Object.entries(error ?? {}).filter(
      ([name, value]) => name !== '__proto__' && /^(string|number|boolean)$/.test(typeof value),
    ),
  ),
});

/** The replay port that writes a journal. */
export class RecordingReplayPort implements ReplayPort {
  readonly isPlaying = false;
  readonly journal: Journal & { hashes: number[] };
  readonly #runtime: Runtime;
  readonly #stateHash: StateHash;
  readonly #devices: RecordingAdapter<DeviceEnvironment>;
  readonly #ui: UiAdapter;
  /** The last environment that was recorded, as JSON. */
  #lastEnvironment = '';
  #scene: object | undefined;
  #isInTick = false;
  #settledCount = 0;
  #eventCount = 0;

  constructor(runtime: Runtime) {
    const { seed, tickRate } = runtime;
    const lists = { hashes: [], entries: [], input: [], conditions: [], facts: new Map(), answers: new Map() };
    this.journal = { seed, tickRate, data: undefined, ticks: 0, ...lists };
    this.#runtime = runtime;
    this.#stateHash = new StateHash(runtime);
    this.#devices = createDeviceAdapter(runtime);
    this.#ui = new UiAdapter(runtime);
    this.#interceptInput();
  }

  beginTick(): void {
    const runtime = this.#runtime;
    const { journal } = this;
    const { engine, ports } = runtime;
    const isFull = journal.ticks === MAX_TICKS || this.#eventCount > MAX_EVENTS;
    if (isFull) runtime.warn(`The journal is full at ${journal.ticks} ticks, so recording has stopped.`);
    if (isFull || (engine.state === 'idle' && journal.ticks > 0)) {
      ports.replay = undefined;
      return;
    }
    journal.ticks++;
    this.#isInTick = true;
    if ((engine.state === 'playing' || engine.state === 'leaving') && runtime.sceneGroup !== this.#scene) {
      if (journal.entries.length === 0)
        journal.data = this.#copy("the first scene's data", startDataOf(runtime.sceneState!.data));
      journal.entries.push(journal.ticks);
      this.#scene = runtime.sceneGroup;
    }
    runtime.commit();
    const environment = this.#readEnvironment();
    const json = JSON.stringify(environment);
    if (json !== this.#lastEnvironment) journal.conditions.push([journal.ticks, environment]);
    this.#lastEnvironment = json;
  }

  endTick(): void {
    this.journal.hashes.push(this.#stateHash.finish());
    this.#isInTick = false;
  }

  recordEvent(event: JournalEvent | undefined): void {
    const { input, ticks } = this.journal;
    if (!event || !this.#isRecording) return;
    if (input.at(-1)?.[0] !== ticks) input.push([ticks]);
    const fields = Object.entries(event).filter(([, value]) => value !== undefined);
    input.at(-1)!.push(Object.fromEntries(fields) as JournalEvent);
    this.#eventCount += event.type === 'gamepad' ? GAMEPAD_EVENT_WEIGHT : 1;
  }

  sample<T extends string | number | undefined>(name: string, read: () => T): T {
    const { facts, ticks } = this.journal;
    const value = read();
    const history = facts.get(name) ?? [];
    const tick = this.#isInTick ? ticks : ticks + 1;
    if (history.length === 0 || history.at(-1)![1] !== value) history.push([tick, value]);
    facts.set(name, history);
    return value;
  }

  recordCall<T>(name: string, call: () => T): T {
    const copy = (value: unknown): unknown => this.#copy(`the result of ${formatValue(name)}`, value);
    let result: T;
    try {
      result = call();
    } catch (error) {
      this.#addAnswer(name, { error: describeError(error) });
      throw error;
    }
    if (isPromise(result)) return this.#recordPromise(name, result, copy) as T;
    this.#addAnswer(name, { value: copy(result) });
    return result;
  }

  recordCompletion<T>(name: string, work: Promise<T>): Promise<T> {
    return this.#recordPromise(name, work, () => undefined);
  }

  hash(value: number | string): void {
    this.#stateHash.add(value);
  }

  get #isRecording(): boolean {
    return this.#runtime.ports.replay === this;
  }

  /** Wraps the input extension that the device adapter has started, to see each event as a tick takes it. */
  #interceptInput(): void {
    const { input } = this.#runtime;
    const extension = input.extension!;
    // An event that has to wait is offered again in the next tick. It is recorded only the first time.
    let waiting: RawInput | undefined;
    input.extension = {
      beginTick: () => extension.beginTick(),
      handle: (event, next) => {
        if (event !== waiting && this.#isRecording) this.recordEvent(this.#ui.translateInput(event));
        const isTaken = extension.handle(event, next);
        waiting = isTaken ? undefined : event;
        return isTaken;
      },
    };
  }

  #addAnswer(name: string, answer: RecordedCall): RecordedCall {
    const answers = this.journal.answers.get(name) ?? [];
    answers.push(answer);
    this.journal.answers.set(name, answers);
    this.#eventCount++;
    return answer;
  }

  #recordPromise<T>(name: string, promise: Promise<T>, copy: (value: T) => unknown): Promise<T> {
    const answer = this.#addAnswer(name, { isPromise: true });
    const settle = (outcome: RecordedCall): void => {
      Object.assign(answer, outcome, { tick: this.journal.ticks + 1, order: this.#settledCount });
      this.#settledCount++;
    };
    return Promise.resolve(promise).then(
      (value) => {
        settle({ value: copy(value) });
        return value;
      },
      (error: unknown) => {
        settle({ error: describeError(error) });
        throw error;
      },
    );
  }

  /** A value that cannot be stored must not stop the game that is being recorded. */
  #copy(what: string, value: unknown): unknown {
    try {
      return copyValues('value', value, JOURNAL.maxBytes);
    } catch (error) {
      this.#runtime.warn(`The journal has left out ${what}: its ${messageOf(error)}`);
      return undefined;
    }
  }

  #readEnvironment(): RecordedEnvironment {
    const { ports, tickGroups } = this.#runtime;
    const surface = ports.platform.fitSurface();
    const { width, height, pixelRatio } = surface;
    const topModal = tickGroups.findLast(({ isModal }) => isModal);
    return {
      surface: { width, height, pixelRatio },
      ...this.#ui.readEnvironment(surface),
      reducedMotion: prefersReducedMotion(ports.platform),
      ...this.#devices.readEnvironment(surface),
      held: topModal !== undefined && !isGameOwned(topModal.host),
    };
  }
}
