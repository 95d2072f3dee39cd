import { checkRate } from '../features/audio/sound.js';
import { inRange, oneOf } from '../core/checks.js';
import { Deferred } from '../core/deferred.js';
import { messageOf, ProsceniumError } from '../core/errors.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { lookUp } from '../core/look-up.js';
import { usedAfterEnd } from '../engine/component.js';
import { eachFrame, isCovered } from '../engine/each-frame.js';
import { errandsOf } from '../engine/pending-tasks.js';
import type { EventBus } from '../engine/event-bus.js';
import type { Owner } from '../engine/owner.js';
import { BehaviorPhaseSystem, TickedComponent, TICK } from '../engine/ticked-component.js';
import { later, MediaElement, PULL, titleOf } from './element.js';
import { SinkPump } from './sink-pump.js';
import type { Clock, SinkWriter } from './sink-pump.js';
import { RecordedState, flatten, Mailbox } from './messages.js';
import type { MediaMessages, MediaState } from './messages.js';
import { PipelineClock } from './pipeline-clock.js';

/** What `new MediaPipeline` takes. */
export interface MediaPipelineOptions {
  /** Speed and pitch together, from 0.25 to 4. Default 1. */
  rate?: number;
  loop?: boolean;
}

/** What `MediaPipeline.seek` takes. */
export interface SeekOptions {
  /** `'key'` lands on the last key frame up to that time, which is quicker. Default `'accurate'`. */
  mode?: 'accurate' | 'key';
}

/** @internal */
export const OUTLET = /* @__PURE__ */ Symbol('outlet');
/** @internal */
export const RESTART_SINK = /* @__PURE__ */ Symbol('resupply');
/** @internal */
export const TARGET_STATE = /* @__PURE__ */ Symbol('goal');
/** @internal */
export const FACTS = /* @__PURE__ */ Symbol('facts');

/** @internal */
export type Supplied = MediaElement & { [OUTLET](clock: Clock): SinkWriter };

const STATES: readonly MediaState[] = ['null', 'ready', 'paused', 'playing'];
const NULL = 0;
const READY = 1;
const PAUSED = 2;
const PLAYING = 3;

/**
 * Runs the sinks that it owns, and whatever is linked above them, on one clock. It holds still under a modal overlay and
 * in a hidden tab. What is asked of it takes effect after the tick, and its messages come in a later one.
 *
 * @example
 * const pipeline = new MediaPipeline(this);
 * const demuxer = new FileSource(pipeline, 'theme.ogg').link(new Demuxer(pipeline));
 * demuxer.link(new Decoder(pipeline, 'audio')).link(new AudioSink(pipeline));
 * pipeline.play();
 */
export class MediaPipeline extends TickedComponent {
  readonly events: EventBus<MediaMessages>;
  /** @internal */
  readonly [FACTS]: RecordedState;
  readonly #mailbox: Mailbox;
  readonly #sinks = new Set<Supplied>();
  readonly #stopFrames: () => void;
  readonly #settings: { rate: number; loop: boolean };
  #state = NULL;
  /** The state last asked for, and the lowest that has been asked for since the last change. */
  #goal = NULL;
  #lowest = PLAYING;
  #arrival: Deferred<void> | undefined;
  #transport: PipelineClock | undefined;
  #startAt = 0;
  /** In a replay the real clock stands still. Afterwards it is taken to where the journal's had got. */
  #replayed: { position: number; ended: boolean } | undefined;
  #error: ProsceniumError | undefined;

  constructor(owner: Owner, { rate = 1, loop = false }: MediaPipelineOptions = {}) {
    checkRate(rate);
    super(owner, BehaviorPhaseSystem);
    const { alive } = this[LIFETIME];
    this.#settings = { rate, loop };
    this.#mailbox = new Mailbox(this, (this[FACTS] = new RecordedState(this)));
    this.events = this.#mailbox.bus;
    errandsOf(this);
    this.#stopFrames = alive ? eachFrame(this, (dt) => this.#frame(dt)) : () => {};
  }

  get state(): MediaState {
    return STATES[this[FACTS].of('state', this.#state)];
  }

  /** In seconds, as of the last frame. */
  get time(): number {
    return this[FACTS].of('position', this.#replayed?.position ?? this.#transport?.position ?? this.#startAt);
  }

  /** `null` until it is open, and for a stream that does not say until its end. */
  get duration(): number | null {
    return this[FACTS].of('duration', this.#transport?.duration ?? null);
  }

  get seekable(): boolean {
    return this[FACTS].of('seekable', this.#transport?.seekable ?? false);
  }

  /** At its end it stays `playing`, with its last picture up, until it is sought in or stopped. */
  get ended(): boolean {
    return this[FACTS].of('ended', this.#transport?.isEnded ?? false);
  }

  /** What stopped it, until it is next started. */
  get error(): ProsceniumError | undefined {
    const kept = this[FACTS].of('error', flatten(this.#error));
    return this[FACTS].isReplay ? kept && new ProsceniumError(...kept) : this.#error;
  }

  get rate(): number {
    return this.#settings.rate;
  }

  set rate(rate: number) {
    this.#settings.rate = checkRate(rate);
    later(() => this.#transport?.review());
  }

  /** A stream, which cannot be sought in, does not loop. */
  get loop(): boolean {
    return this.#settings.loop;
  }

  set loop(loop: boolean) {
    this.#settings.loop = loop;
  }

  /** The elements that it owns, oldest first. */
  get elements(): MediaElement[] {
    const owned = this[LIFETIME].subtree().filter(({ parent, alive }) => alive && parent === this[LIFETIME]);
    return owned.flatMap(({ object }) => (object instanceof MediaElement ? object : [])).reverse();
  }

  /** One of those by name. Give its class to have that checked, and typed. */
  get<T extends MediaElement = MediaElement>(name: string, Class?: abstract new (...args: never[]) => T): T {
    const named = Object.fromEntries(this.elements.flatMap((each) => (each.name ? [[each.name, each]] : [])));
    const element = lookUp('element', named, name);
    if (!Class || element instanceof Class) return element as T;
    throw new ProsceniumError('bad-argument', `${titleOf(element)} is not a ${Class.name}.`);
  }

  /**
   * Passes through each state on the way to this one. It resolves on arrival, or on reaching a state asked for later. It
   * rejects with an error that is also put on the bus, so it need not be waited for.
   */
  setState(state: MediaState): Promise<void> {
    const goal = STATES.indexOf(oneOf('A state', state, STATES));
    if (!this[LIFETIME].alive) return this[FACTS].settled('state', Promise.reject(usedAfterEnd(this)));
    this.#goal = goal;
    this.#lowest = Math.min(this.#lowest, goal);
    later(() => this.#advance());
    return this[FACTS].settled('state', (this.#arrival ??= new Deferred()).promise);
  }

  /** After the end, it starts again. */
  play(): Promise<void> {
    later(() => {
      const transport = this.#transport;
      if (transport?.isEnded && transport.seekable && !transport.isSeeking) transport.seek(0, false).catch(() => {});
    });
    return this.setState('playing');
  }

  pause(): Promise<void> {
    return this.setState('paused');
  }

  /** Closes its sources and decoders, and goes back to the start. */
  stop(): Promise<void> {
    return this.setState('null');
  }

  /** Resolves once the picture of that time is up. Before it is open, this sets where it will start. */
  seek(seconds: number, { mode = 'accurate' }: SeekOptions = {}): Promise<void> {
    inRange('The seconds to seek to', seconds, 0);
    const toKey = oneOf("A seek's mode", mode, ['accurate', 'key']) === 'key';
    const work = async (): Promise<void> => {
      const transport = this.#transport;
      if (!this[LIFETIME].alive) throw usedAfterEnd(this);
      if (!transport) return void (this.#startAt = seconds);
      await transport.seek(seconds, toKey).catch((error: unknown) => {
        if (error === STOPPED) return;
        if (!transport.signal.aborted) this[LIFETIME].context.runtime.warn(messageOf(error));
        throw error;
      });
    };
    return this[FACTS].settled('seek', Promise.resolve().then(work));
  }

  /** @internal */
  get [TARGET_STATE](): MediaState {
    return STATES[this.#goal];
  }

  /** @internal A sink has come or gone, or what feeds it has changed. */
  [RESTART_SINK](sink: Supplied): void {
    const transport = this.#transport;
    const isAlive = sink[LIFETIME].alive;
    const lane = transport?.lanes.get(sink);
    if (isAlive) this.#sinks.add(sink);
    else this.#sinks.delete(sink);
    if (isAlive && lane) lane.restart(true);
    else if (isAlive && transport) this.#supply(transport, sink).restart();
    else if (transport?.lanes.delete(sink)) lane?.close();
  }

  [TICK](): void {
    if (this[FACTS].isReplay) this.#replayed = { position: this.time, ended: this.ended };
    else void [this.time, this.ended]; // for a journal to have
    this.#mailbox.deliver();
  }

  override [END](): void {
    super[END]();
    this.#stopFrames();
    this.#close(usedAfterEnd(this));
    this.#state = this.#goal = NULL;
    this.#arrival?.reject(usedAfterEnd(this));
  }

  #frame(dt: number): void {
    const transport = this.#transport;
    const replayed = this.#replayed;
    const { context } = this[LIFETIME];
    if (replayed && !this[FACTS].isReplay) {
      this.#replayed = undefined;
      if (transport && replayed.ended) transport.finish();
      else transport?.seek(replayed.position, false).catch(() => {});
    } else transport?.frame(isCovered(context) ? 0 : dt / context.runtime.pace);
  }

  #advance(): void {
    try {
      const lowest = this.#lowest;
      this.#lowest = PLAYING;
      if (lowest < PAUSED) this.#close(STOPPED);
      while (this.#state > lowest) this.#enter(this.#state - 1);
      while (this.#state < this.#goal) {
        if (this.#state === NULL) this.#checkLinks();
        if (this.#state === READY && !(this.#transport ??= this.#open()).isPrerolled) return;
        this.#enter(this.#state + 1);
      }
      this.#arrival?.resolve();
      this.#arrival = undefined;
      this.#transport?.review();
    } catch (error) {
      this.#fail(error);
    }
  }

  #enter(state: number): void {
    this.#mailbox.post('state', { from: STATES[this.#state], to: STATES[state] });
    this.#state = state;
  }

  #checkLinks(): void {
    this.#error = undefined;
    const tops = [...this.#sinks].map((sink) => {
      let top: MediaElement = sink;
      while (top.upstream) top = top.upstream;
      return top;
    });
    if (tops.some(({ takes }) => !takes)) return;
    const problem = tops.length > 0 ? `Nothing feeds ${titleOf(tops[0])}.` : 'This pipeline has no sink.';
    throw new ProsceniumError('bad-argument', `${problem} Link a source through to a sink before starting it.`);
  }

  #open(): PipelineClock {
    const settings = this.#settings;
    const { context } = this[LIFETIME];
    const transport = new PipelineClock(this.#startAt, settings, {
      post: this.#mailbox.post,
      isPlaying: () => this.#state === PLAYING,
      isHeld: () => isCovered(context) || this[FACTS].isReplay || context.runtime.ports.audio?.state === 'hidden',
      onPrerolled: () => this.#advance(),
      onFailure: (error) => this.#fail(error),
    });
    for (const lane of [...this.#sinks].map((sink) => this.#supply(transport, sink))) lane.restart();
    return transport;
  }

  #supply(transport: PipelineClock, sink: Supplied): SinkPump {
    const lane = new SinkPump(transport, sink[OUTLET](transport), () => sink[PULL](transport));
    transport.lanes.set(sink, lane);
    return lane;
  }

  #close(reason: unknown): void {
    if (this.#transport) this.#startAt = 0;
    this.#transport?.close(reason);
    this.#transport = undefined;
  }

  #fail(thrown: unknown): void {
    const error = (this.#error =
      thrown instanceof ProsceniumError
        ? thrown
        : new ProsceniumError('bad-file', messageOf(thrown), { cause: thrown }));
    this.#mailbox.post('error', error);
    this.#goal = NULL;
    this.#close(error);
    while (this.#state > NULL) this.#enter(this.#state - 1);
    this.#arrival?.reject(error);
    this.#arrival = undefined;
  }
}

/** Why a run was closed, when that was asked for. */
const STOPPED = /* @__PURE__ */ Symbol('stopped');
