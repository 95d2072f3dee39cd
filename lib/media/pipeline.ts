import { checkRate } from '../features/audio/sound.js';
import { inRange, oneOf } from '../core/checks.js';
import { Deferred } from '../core/deferred.js';
import { messageOf, ProsceniumError } from '../core/errors.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { lookUp } from '../core/look-up.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../core/options.js';
import { destroyedError } from '../engine/component.js';
import { eachFrame, isCovered } from '../engine/each-frame.js';
import { pendingTasksOf } from '../engine/pending-tasks.js';
import type { EventBus } from '../engine/event-bus.js';
import type { Owner } from '../engine/owner.js';
import { TickedComponent, TICK } from '../engine/ticked-component.js';
import { defer, MediaElement, PULL, titleOf } from './element.js';
import { SinkPump } from './sink-pump.js';
import type { Clock, SinkWriter } from './sink-pump.js';
import { RecordedState, serializeError, MessageQueue } from './messages.js';
import type { MediaMessages, MediaState } from './messages.js';
import { PipelineClock } from './pipeline-clock.js';

/** The initial playback rate and looping of a {@link MediaPipeline}. */
export interface MediaPipelineOptions {
  /** The playback rate, from 0.25 to 4. It changes both speed and pitch. @defaultValue 1 */
  rate?: number;
  /** Whether playback repeats without a gap. Media that is not seekable does not loop. @defaultValue `false` */
  loop?: boolean;
}

const MEDIA_PIPELINE_OPTIONS = ['rate', 'loop'] as const;

/** The precision of {@link MediaPipeline.seek}. */
export interface SeekOptions {
  /**
   * `'accurate'` seeks to the exact time. `'key'` seeks to the last video key frame at or before the time, which is
   * faster.
   *
   * @defaultValue `'accurate'`
   */
  mode?: 'accurate' | 'key';
}

const SEEK_OPTIONS = ['mode'] as const;

/** @internal */
export const CREATE_WRITER = /* @__PURE__ */ Symbol('create writer');
/** @internal */
export const RESTART_SINK = /* @__PURE__ */ Symbol('restart sink');
/** @internal */
export const TARGET_STATE = /* @__PURE__ */ Symbol('target state');
/** @internal */
export const RECORDED_STATE = /* @__PURE__ */ Symbol('recorded state');

/** @internal */
export type PipelineSink = MediaElement & { [CREATE_WRITER](clock: Clock): SinkWriter };

const STATES: readonly MediaState[] = ['null', 'ready', 'paused', 'playing'];
const NULL = 0;
const READY = 1;
const PAUSED = 2;
const PLAYING = 3;

/**
 * A media pipeline: a graph of sources, demuxers, decoders and sinks that run on one clock. It runs the sinks that it
 * owns, and the elements upstream of them. To simply play a file, use {@link MediaPlayer}.
 *
 * Playback is suspended under a modal overlay and in a hidden tab. Calls take effect after the current tick, and events
 * arrive in a later tick.
 *
 * @example
 * ```ts
 * const pipeline = new MediaPipeline(this);
 * const demuxer = new FileSource(pipeline, 'theme.ogg').link(new Demuxer(pipeline));
 * demuxer.link(new Decoder(pipeline, 'audio')).link(new AudioSink(pipeline));
 * void pipeline.play();
 * ```
 */
export class MediaPipeline extends TickedComponent {
  /** The names of the constructor's options. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = MEDIA_PIPELINE_OPTIONS;

  /** The event bus for errors, state changes, buffering and the end of playback. Events are delivered during ticks. */
  readonly events: EventBus<MediaMessages>;
  /** @internal */
  readonly [RECORDED_STATE]: RecordedState;
  readonly #messages: MessageQueue;
  readonly #sinks = new Set<PipelineSink>();
  readonly #stopFrames: () => void;
  readonly #settings: { rate: number; loop: boolean };
  #state = NULL;
  /** The last state that was requested, and the lowest state that was requested since the last transition. */
  #targetState = NULL;
  #lowestRequested = PLAYING;
  #stateChange: Deferred<void> | undefined;
  #clock: PipelineClock | undefined;
  #startAt = 0;
  /** In a replay the real clock is suspended. Afterward it is moved to the position that the journal had reached. */
  #replayed: { position: number; ended: boolean } | undefined;
  #error: ProsceniumError | undefined;

  /**
   * Creates an empty pipeline, in the `'null'` state.
   *
   * @param owner - The owner. When it is destroyed, the pipeline stops and releases its decoders.
   * @param options - The playback rate and looping.
   * @throws {@link ProsceniumError} `bad-argument` if the rate is out of range.
   */
  constructor(owner: Owner, options: MediaPipelineOptions = {}) {
    checkConstructorOptions(new.target, options, MEDIA_PIPELINE_OPTIONS, owner);
    const { rate = 1, loop = false } = options;
    checkRate(rate);
    super(owner, 'behavior');
    const { alive } = this[LIFETIME];
    this.#settings = { rate, loop };
    this[RECORDED_STATE] = new RecordedState(this);
    this.#messages = new MessageQueue(this, this[RECORDED_STATE]);
    this.events = this.#messages.bus;
    pendingTasksOf(this);
    this.#stopFrames = alive ? eachFrame(this, (dt) => this.#frame(dt)) : () => {};
  }

  /** The state that the pipeline has reached, which may lag behind the state that was last requested. */
  get state(): MediaState {
    return STATES[this[RECORDED_STATE].sample('state', this.#state)];
  }

  /** The playback position in seconds, as of the last frame. */
  get time(): number {
    return this[RECORDED_STATE].sample('position', this.#replayed?.position ?? this.#clock?.position ?? this.#startAt);
  }

  /**
   * The duration in seconds. It is `null` until the pipeline is open, and until the end of a stream that does not state
   * its duration.
   */
  get duration(): number | null {
    return this[RECORDED_STATE].sample('duration', this.#clock?.duration ?? null);
  }

  /** Whether the media supports seeking and looping. It is `false` until the pipeline is open. */
  get seekable(): boolean {
    return this[RECORDED_STATE].sample('seekable', this.#clock?.seekable ?? false);
  }

  /** Whether playback has reached the end. The pipeline then stays `'playing'`, and shows its last frame. */
  get ended(): boolean {
    return this[RECORDED_STATE].sample('ended', this.#clock?.isEnded ?? false);
  }

  /** The error that stopped the pipeline, or `undefined`. It is cleared when the pipeline is next started. */
  get error(): ProsceniumError | undefined {
    const recordedError = this[RECORDED_STATE].sample('error', serializeError(this.#error));
    return this[RECORDED_STATE].isReplay ? recordedError && new ProsceniumError(...recordedError) : this.#error;
  }

  /**
   * The playback rate, from 0.25 to 4. It changes both speed and pitch. Setting any other value throws `bad-argument`.
   */
  get rate(): number {
    return this.#settings.rate;
  }

  set rate(rate: number) {
    this.#settings.rate = checkRate(rate);
    defer(() => this.#clock?.update());
  }

  /** Whether playback repeats without a gap. Media that is not seekable does not loop. */
  get loop(): boolean {
    return this.#settings.loop;
  }

  set loop(loop: boolean) {
    this.#settings.loop = loop;
  }

  /** The elements that the pipeline owns, oldest first. */
  get elements(): MediaElement[] {
    const owned = this[LIFETIME].subtree().filter(({ parent, alive }) => alive && parent === this[LIFETIME]);
    return owned.flatMap(({ object }) => (object instanceof MediaElement ? object : [])).reverse();
  }

  /**
   * Returns an element that the pipeline owns, by name.
   *
   * @param name - The element's `name`.
   * @param Class - The expected class of the element, which is checked and narrows the return type.
   * @returns The element.
   * @throws {@link ProsceniumError} `unknown-name` if no element has the name, or `bad-argument` if the element is not
   *   an instance of `Class`.
   */
  get<T extends MediaElement = MediaElement>(name: string, Class?: abstract new (...args: never[]) => T): T {
    const named = Object.fromEntries(this.elements.flatMap((each) => (each.name ? [[each.name, each]] : [])));
    const element = lookUp('element', named, name);
    if (!Class || element instanceof Class) return element as T;
    throw new ProsceniumError('bad-argument', `${titleOf(element)} is not a ${Class.name}.`);
  }

  /**
   * Changes the state after the current tick, passing through each state in between.
   *
   * @param state - The state to reach.
   * @returns A promise that resolves when this state, or a state that is requested later, is reached. It need not be
   *   awaited, because a failure is also reported by the `error` event.
   * @throws {@link ProsceniumError} `bad-argument` if `state` is invalid. Rejects with the error that stops the
   *   pipeline, such as `missing-file`, `network`, `bad-file` or `unsupported`, or with `destroyed` if the pipeline is
   *   destroyed first.
   */
  setState(state: MediaState): Promise<void> {
    const targetState = STATES.indexOf(oneOf('A state', state, STATES));
    if (!this[LIFETIME].alive) return this[RECORDED_STATE].settled('state', Promise.reject(destroyedError(this)));
    this.#targetState = targetState;
    this.#lowestRequested = Math.min(this.#lowestRequested, targetState);
    defer(() => this.#advance());
    this.#stateChange ??= new Deferred();
    return this[RECORDED_STATE].settled('state', this.#stateChange.promise);
  }

  /**
   * Starts or resumes playback. After the end, seekable media restarts from the beginning.
   *
   * @returns A promise that resolves when the pipeline is playing. It need not be awaited.
   * @throws {@link ProsceniumError} Rejects as {@link MediaPipeline.setState} does.
   */
  play(): Promise<void> {
    defer(() => {
      const clock = this.#clock;
      if (clock?.isEnded && clock.seekable && !clock.isSeeking) clock.seek(0, false).catch(() => {});
    });
    return this.setState('playing');
  }

  /**
   * Pauses playback. On a stopped pipeline, it opens the media and shows the first frame.
   *
   * @returns A promise that resolves when the pipeline is paused and each sink has data. It need not be awaited.
   * @throws {@link ProsceniumError} Rejects as {@link MediaPipeline.setState} does.
   */
  pause(): Promise<void> {
    return this.setState('paused');
  }

  /**
   * Stops playback, closes the sources and decoders, and returns to the start.
   *
   * @returns A promise that resolves when the pipeline is in the `'null'` state. It need not be awaited.
   * @throws {@link ProsceniumError} Rejects as {@link MediaPipeline.setState} does.
   */
  stop(): Promise<void> {
    return this.setState('null');
  }

  /**
   * Moves the playback position. Before the pipeline is open, this sets the start position.
   *
   * @param seconds - The new position in seconds, 0 or more. It is clamped to the duration.
   * @param options - The precision of the seek.
   * @returns A promise that resolves when the frame at that time is shown, or when a later seek or a stop cancels this
   *   seek.
   * @throws {@link ProsceniumError} `bad-argument` if `seconds` or the mode is invalid. Rejects with `unsupported` if
   *   the media is not seekable, with the pipeline's error if it fails, or with `destroyed`.
   */
  seek(seconds: number, options: SeekOptions = {}): Promise<void> {
    checkOptions('MediaPipeline.seek', options, SEEK_OPTIONS, this);
    const { mode = 'accurate' } = options;
    inRange('The seconds to seek to', seconds, 0);
    const toKey = oneOf("A seek's mode", mode, ['accurate', 'key']) === 'key';
    const work = async (): Promise<void> => {
      const clock = this.#clock;
      if (!this[LIFETIME].alive) throw destroyedError(this);
      if (!clock) {
        this.#startAt = seconds;
        return;
      }
      await clock.seek(seconds, toKey).catch((error: unknown) => {
        if (error === STOPPED) return;
        if (!clock.signal.aborted) this[LIFETIME].context.runtime.warn(messageOf(error));
        throw error;
      });
    };
    return this[RECORDED_STATE].settled('seek', Promise.resolve().then(work));
  }

  /** @internal */
  get [TARGET_STATE](): MediaState {
    return STATES[this.#targetState];
  }

  /** @internal Called when a sink is added or destroyed, or when its input changes. */
  [RESTART_SINK](sink: PipelineSink): void {
    const clock = this.#clock;
    const isAlive = sink[LIFETIME].alive;
    const pump = clock?.pumps.get(sink);
    if (isAlive) this.#sinks.add(sink);
    else this.#sinks.delete(sink);
    if (isAlive && pump) pump.restart(true);
    else if (isAlive && clock) this.#addPump(clock, sink).restart();
    else if (clock?.pumps.delete(sink)) pump?.close();
  }

  /** Delivers the queued events. The engine calls this in every tick. */
  [TICK](): void {
    if (this[RECORDED_STATE].isReplay) this.#replayed = { position: this.time, ended: this.ended };
    else {
      // Reading these values records them in the journal.
      void this.time;
      void this.ended;
    }
    this.#messages.deliver();
  }

  override [END](): void {
    super[END]();
    this.#stopFrames();
    this.#close(destroyedError(this));
    this.#targetState = NULL;
    this.#state = NULL;
    this.#stateChange?.reject(destroyedError(this));
  }

  #frame(dt: number): void {
    const clock = this.#clock;
    const replayed = this.#replayed;
    const { context } = this[LIFETIME];
    if (replayed && !this[RECORDED_STATE].isReplay) {
      this.#replayed = undefined;
      if (clock && replayed.ended) clock.finish();
      else clock?.seek(replayed.position, false).catch(() => {});
    } else clock?.frame(isCovered(context) ? 0 : dt / context.runtime.timeScale);
  }

  #advance(): void {
    try {
      const lowest = this.#lowestRequested;
      this.#lowestRequested = PLAYING;
      if (lowest < PAUSED) this.#close(STOPPED);
      while (this.#state > lowest) this.#enter(this.#state - 1);
      while (this.#state < this.#targetState) {
        if (this.#state === NULL) this.#checkLinks();
        if (this.#state === READY) {
          this.#clock ??= this.#open();
          if (!this.#clock.isPrerolled) return;
        }
        this.#enter(this.#state + 1);
      }
      this.#stateChange?.resolve();
      this.#stateChange = undefined;
      this.#clock?.update();
    } catch (error) {
      this.#fail(error);
    }
  }

  #enter(state: number): void {
    this.#messages.post('state', { from: STATES[this.#state], to: STATES[state] });
    this.#state = state;
  }

  #checkLinks(): void {
    this.#error = undefined;
    const roots = [...this.#sinks].map((sink) => {
      let root: MediaElement = sink;
      while (root.upstream) root = root.upstream;
      return root;
    });
    if (roots.some(({ takes }) => !takes)) return;
    const problem = roots.length > 0 ? `${titleOf(roots[0])} has no input.` : 'This pipeline has no sink.';
    throw new ProsceniumError('bad-argument', `${problem} Link a source through to a sink before starting it.`);
  }

  #open(): PipelineClock {
    const settings = this.#settings;
    const { context } = this[LIFETIME];
    const clock = new PipelineClock(this.#startAt, settings, {
      post: this.#messages.post,
      isPlaying: () => this.#state === PLAYING,
      isSuspended: () =>
        isCovered(context) || this[RECORDED_STATE].isReplay || context.runtime.ports.audio?.state === 'hidden',
      onPrerolled: () => this.#advance(),
      onFailure: (error) => this.#fail(error),
    });
    for (const pump of [...this.#sinks].map((sink) => this.#addPump(clock, sink))) pump.restart();
    return clock;
  }

  #addPump(clock: PipelineClock, sink: PipelineSink): SinkPump {
    const pump = new SinkPump(clock, sink[CREATE_WRITER](clock), () => sink[PULL](clock));
    clock.pumps.set(sink, pump);
    return pump;
  }

  #close(reason: unknown): void {
    if (this.#clock) this.#startAt = 0;
    this.#clock?.close(reason);
    this.#clock = undefined;
  }

  #fail(thrown: unknown): void {
    const error =
      thrown instanceof ProsceniumError
        ? thrown
        : new ProsceniumError('bad-file', messageOf(thrown), { cause: thrown });
    this.#error = error;
    this.#messages.post('error', error);
    this.#targetState = NULL;
    this.#close(error);
    while (this.#state > NULL) this.#enter(this.#state - 1);
    this.#stateChange?.reject(error);
    this.#stateChange = undefined;
  }
}

/** The abort reason of a playback session that was closed on request. */
const STOPPED = /* @__PURE__ */ Symbol('stopped');
