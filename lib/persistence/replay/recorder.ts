import { messageOf, ProsceniumError, formatValue } from '../../core/errors.js';
import { isGameOwned } from '../../tools/debug/tool.js';
import { Bindings } from '../../features/input/bindings.js';
import { hubOf } from '../../features/input/device-input-system.js';
import type { DeviceInputSystem } from '../../features/input/device-input-system.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { LoadFailure } from '../../engine/flow/run-plan.js';
import type { Runtime } from '../../engine/runtime.js';
import { toolboxOf } from '../../engine/console-registry.js';
import { JOURNAL, encodeContainer } from '../../formats/stored/container.js';
import { copyValues } from '../../formats/stored/stored-values.js';
import { offerFile } from '../../platform/browser/file-exchange.js';
import type { RawInput } from '../../platform/platform.js';
import { prefersReducedMotion } from '../../platform/reduced-motion.js';
import type { ReplayPort } from '../../platform/replay-port.js';
import { InputLog } from './input-log.js';
import { MAX_TICKS } from './journal.js';
import type { Answer, RecordedEnvironment, Journal, JournalEvent } from './journal.js';
import { StateHash } from './state-hash.js';
import { deskIn } from './widget-addresses.js';

/** With so many, the file is still within its limits. */
const MAX_EVENTS = 750_000;

const isPromise = (value: unknown): value is Promise<unknown> =>
  typeof (value as Promise<unknown> | undefined)?.then === 'function';

/** If the first scene failed to load, the first to be entered is the flow's `failed` one, whose data holds the run's. */
function startData(data: unknown): unknown {
  const failure = data as Partial<LoadFailure> | undefined;
  return failure?.error instanceof ProsceniumError && typeof failure.scene === 'string' ? failure.data : data;
}

/** The tape that writes. */
class RecordingReplayPort implements ReplayPort {
  readonly isPlaying = false;
  readonly journal: Journal & { hashes: number[] };
  readonly #runtime: Runtime;
  readonly #hub: DeviceInputSystem;
  readonly #hash: StateHash;
  #conditions = '';
  #scene: object | undefined;
  #isInTick = false;
  #settled = 0;
  #events = 0;

  constructor(runtime: Runtime) {
    const { seed, tickRate, input, engine } = (this.#runtime = runtime);
    const lists = { hashes: [], entries: [], input: [], conditions: [], facts: new Map(), answers: new Map() };
    this.journal = { seed, tickRate, data: undefined, ticks: 0, ...lists };
    this.#hash = new StateHash(runtime);
    const hub = (this.#hub = hubOf(engine));
    const log = new InputLog(runtime);
    // An event that has to wait is offered again in the next tick, and is kept for the first.
    let last: RawInput | undefined;
    input.more = {
      beginTick: () => hub.beginTick(),
      take: (event, next) => {
        if (event !== last && this.#isOn) this.keep(log.translate(event));
        const isTaken = hub.take(event, next);
        last = isTaken ? undefined : event;
        return isTaken;
      },
    };
  }

  beginTick(): void {
    const runtime = this.#runtime;
    const { journal } = this;
    const { engine, ports } = runtime;
    const isFull = journal.ticks === MAX_TICKS || this.#events > MAX_EVENTS;
    if (isFull) runtime.warn(`The journal is full at ${journal.ticks} ticks, and records no more.`);
    if (isFull || (engine.state === 'idle' && journal.ticks > 0)) return void (ports.tape = undefined);
    const tick = ++journal.ticks;
    this.#isInTick = true;
    if ((engine.state === 'playing' || engine.state === 'leaving') && runtime.scene !== this.#scene) {
      if (journal.entries.push(tick) === 1)
        journal.data = this.#copy("the first scene's data", startData(runtime.stage!.data));
      this.#scene = runtime.scene;
    }
    runtime.commit();
    const conditions = this.#survey();
    if (this.#conditions !== (this.#conditions = JSON.stringify(conditions)))
      journal.conditions.push([tick, conditions]);
  }

  endTick(): void {
    this.journal.hashes.push(this.#hash.finish());
    this.#isInTick = false;
  }

  keep(event: JournalEvent | undefined): void {
    const { input, ticks } = this.journal;
    if (!event || !this.#isOn) return;
    if (input.at(-1)?.[0] !== ticks) input.push([ticks]);
    input
      .at(-1)!
      .push(Object.fromEntries(Object.entries(event).filter(([, value]) => value !== undefined)) as JournalEvent);
    this.#events += event.type === 'gamepad' ? 4 : 1;
  }

  sample<T extends string | number | undefined>(name: string, read: () => T): T {
    const { facts, ticks } = this.journal;
    const value = read();
    const history = facts.get(name) ?? [];
    if (history.length === 0 || history.at(-1)![1] !== value) history.push([ticks + Number(!this.#isInTick), value]);
    facts.set(name, history);
    return value;
  }

  recordCall<T>(name: string, ask: () => T): T {
    const keep = (value: unknown): unknown => this.#copy(`the answer to ${formatValue(name)}`, value);
    let result: T;
    try {
      result = ask();
    } catch (error) {
      this.#add(name, { error: describe(error) });
      throw error;
    }
    if (isPromise(result)) return this.#follow(name, result, keep) as T;
    this.#add(name, { value: keep(result) });
    return result;
  }

  recordCompletion<T>(name: string, work: Promise<T>): Promise<T> {
    return this.#follow(name, work, () => undefined);
  }

  hash(value: number | string): void {
    this.#hash.mix(value);
  }

  get #isOn(): boolean {
    return this.#runtime.ports.tape === this;
  }

  #add(name: string, answer: Answer): Answer {
    const { answers } = this.journal;
    if (!answers.get(name)?.push(answer)) answers.set(name, [answer]);
    this.#events++;
    return answer;
  }

  #follow<T>(name: string, promise: Promise<T>, keep: (value: T) => unknown): Promise<T> {
    const answer = this.#add(name, { isPromise: true });
    const settle = (outcome: Answer): unknown =>
      Object.assign(answer, outcome, { tick: this.journal.ticks + 1, order: this.#settled++ });
    return Promise.resolve(promise).then(
      (value) => (settle({ value: keep(value) }), value),
      (error: unknown) => {
        settle({ error: describe(error) });
        throw error;
      },
    );
  }

  /** What cannot be kept must not stop the game that is being recorded. */
  #copy(what: string, value: unknown): unknown {
    try {
      return copyValues('value', value, JOURNAL.maxBytes);
    } catch (error) {
      return this.#runtime.warn(`The journal has left out ${what}: its ${messageOf(error)}`);
    }
  }

  #survey(): RecordedEnvironment {
    const { ports, root, layers } = this.#runtime;
    const { port, pads } = this.#hub;
    const desk = deskIn(this.#runtime);
    const surface = ports.platform.fitSurface();
    // Widgets would otherwise keep the size of the last frame, and a journal has no frames.
    if (desk && JSON.stringify(desk.screen.surface) !== JSON.stringify(surface)) desk.fit(surface);
    const { width, height, pixelRatio } = surface;
    const cover = layers.findLast(({ covers }) => covers);
    return {
      surface: { width, height, pixelRatio },
      insets: desk?.screen.insets,
      reducedMotion: prefersReducedMotion(ports.platform),
      prefersTouch: port?.prefersTouch ?? false,
      canFullScreen: port?.canFullScreen ?? false,
      fullScreen: port?.fullScreen ?? false,
      deadZone: pads.deadZone,
      bindings: root.find(Bindings)?.save(),
      held: !!cover && !isGameOwned(cover.host),
    };
  }
}

const describe = (error: unknown): Answer['error'] => ({
  name: String((error as Error | undefined)?.name ?? 'Error'),
  message: messageOf(error),
  code: error instanceof ProsceniumError ? error.code : undefined,
  fields: Object.fromEntries(
    Object.entries(error ?? {}).filter(
      ([name, value]) => name !== '__proto__' && /^(string|number|boolean)$/.test(typeof value),
    ),
  ),
});

/**
 * Keeps a journal of an engine's first run, which `replay` plays again in Jest. The console gains the command `journal`.
 *
 * @example
 * const recorder = engine.use(Recorder);
 * await engine.run(flow).catch(() => recorder.download());
 */
export class Recorder {
  readonly #runtime: Runtime;
  readonly #journal: Journal;

  constructor(owner: Owner) {
    const runtime = (this.#runtime = lifetimeOf(owner).context.runtime);
    if (owner !== runtime.engine || runtime.root.ticks > 0 || runtime.scene)
      throw new ProsceniumError(
        'busy',
        'A journal starts with its game. Call engine.use(Recorder) before engine.run().',
      );
    const pen = new RecordingReplayPort(runtime);
    const toolbox = toolboxOf(owner);
    this.#journal = pen.journal;
    // In a replay there is a tape already, and nothing is recorded.
    runtime.ports.tape ??= pen;
    toolbox.onLine = (line) => pen.keep({ type: 'command', line });
    const run = (): string => (this.download(), `${this.ticks} ticks.`);
    toolbox.commands.set('journal', { help: 'Downloads all that has been played, for replay()', run });
  }

  get ticks(): number {
    return this.#journal.ticks;
  }

  /** The file of all that has been played so far. It is still there after an error, and after the engine has gone. */
  toBytes(): Uint8Array {
    return encodeContainer(JOURNAL, { ...this.#journal, hashes: Uint32Array.from(this.#journal.hashes) });
  }

  download(fileName = 'game.journal'): void {
    offerFile(this.#runtime.ports.platform, fileName, this.toBytes());
  }
}
