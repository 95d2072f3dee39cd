import { integer, oneOf } from '../../core/checks.js';
import { eachFrame, isCovered } from '../../engine/each-frame.js';
import type { TickGroup } from '../../engine/tick-group.js';
import { lifetimeOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { Runtime } from '../../engine/runtime.js';
import type { Vec3 } from '../../core/math/vectors.js';
import type { AudioOutput, AudioSessionType, AudioState, VoiceParams } from '../../platform/audio-output.js';
import { BrowserAudio } from '../../platform/browser/browser-audio.js';
import { ON_CHANGE, Volumes } from './volumes.js';
import type { SoundBus } from './volumes.js';

/** @internal */
export const VOICE_MANAGER = /* @__PURE__ */ Symbol('voice manager');
/** @internal */
export const AUDIBLE = /* @__PURE__ */ Symbol('audible');

/** @internal The spatial audio parameters of a source, relative to the listener. */
export interface SpatialParams {
  readonly gain: number;
  readonly pan: number;
  readonly doppler: number;
  readonly position: Vec3;
}

/** @internal A playing sound, whether or not it has a voice. */
export interface Channel {
  readonly tickGroup: TickGroup;
  readonly bus: SoundBus;
  readonly priority: number;
  readonly source: { [AUDIBLE](): SpatialParams } | undefined;
  readonly volume: number;
  readonly rate: number;
  readonly paused: boolean;
  /** Whether the channel has or needs a voice. Only such channels count toward the voice limit. */
  readonly needsVoice: boolean;
  /** Advances playback by some real-time seconds. Called once per tick. */
  advance?(seconds: number): void;
  /** Applies the voice parameters, or releases the voice if they are undefined. */
  applyMix(mix: VoiceParams | undefined): void;
}

/** Hysteresis: a channel keeps its voice against another up to this much louder, so that the two do not alternate. */
const VOICE_HYSTERESIS = 1.25;

/** @internal Computes each channel's voice parameters, and allocates the limited voices among the channels. */
export class VoiceManager {
  maxVoices = 32;
  session: AudioSessionType = 'auto';
  readonly output: AudioOutput;
  /** The channels that had a voice at the last mix. */
  readonly audibleChannels = new Set<Channel>();
  /** Oldest first. */
  readonly #channels = new Set<Channel>();
  readonly #runtime: Runtime;
  readonly #volumes: Volumes;

  constructor(engine: Owner) {
    const { runtime } = lifetimeOf(engine).context;
    this.#runtime = runtime;
    this.#volumes = runtime.root.use(Volumes);
    runtime.ports.audio ??= new BrowserAudio();
    this.output = runtime.ports.audio;
    const remix = (): void => this.mixAll();
    this.output.onChange = remix;
    this.#volumes[ON_CHANGE] = remix;
    eachFrame(engine, () => this.mixAll());
  }

  add(channel: Channel): void {
    this.#channels.add(channel);
    if (!this.mix(channel)) this.mixAll();
  }

  remove(channel: Channel): void {
    this.#channels.delete(channel);
    this.audibleChannels.delete(channel);
  }

  advance(dt: number): void {
    const seconds = dt / this.#runtime.timeScale;
    for (const channel of [...this.#channels])
      if (this.#channels.has(channel) && !channel.paused && !isCovered(channel.tickGroup)) channel.advance?.(seconds);
  }

  /** Updates one channel without waiting for the frame. Returns false if it would have to steal a voice instead. */
  mix(channel: Channel): boolean {
    const hasVoice =
      !channel.needsVoice || this.audibleChannels.has(channel) || this.audibleChannels.size < this.maxVoices;
    if (hasVoice) this.#applyMix(channel, this.#mixOf(channel));
    return hasVoice;
  }

  mixAll(): void {
    const mixes = Array.from(this.#channels, (channel) => ({ channel, mix: this.#mixOf(channel) }));
    const candidates = mixes.filter(({ channel, mix }) => channel.needsVoice && !mix.paused);
    const weight = ({ channel, mix }: (typeof mixes)[number]): number =>
      mix.volume * (this.audibleChannels.has(channel) ? VOICE_HYSTERESIS : 1);
    if (candidates.length > this.maxVoices)
      candidates.sort((a, b) => b.channel.priority - a.channel.priority || weight(b) - weight(a));
    const culled = new Set(candidates.slice(this.maxVoices));
    for (const each of mixes) this.#applyMix(each.channel, culled.has(each) ? undefined : each.mix);
  }

  #applyMix(channel: Channel, mix: VoiceParams | undefined): void {
    channel.applyMix(mix);
    if (mix && !mix.paused && channel.needsVoice) this.audibleChannels.add(channel);
    else this.audibleChannels.delete(channel);
  }

  #mixOf({ tickGroup, bus, source, volume, rate, paused }: Channel): VoiceParams {
    const spatial = source?.[AUDIBLE]();
    return {
      volume: volume * this.#volumes.master * this.#volumes[bus] * (spatial?.gain ?? 1),
      pan: spatial?.pan,
      position: spatial?.position,
      rate: rate * (spatial?.doppler ?? 1),
      paused: paused || isCovered(tickGroup) || this.output.state !== 'running',
    };
  }
}

/**
 * An engine's audio mixer, which has the voice limit, the audio session type and the state of the audio output.
 *
 * @example
 * ```ts
 * engine.use(Mixer).maxVoices = 16;
 * ```
 */
export class Mixer {
  /** @internal */
  readonly phase = 'timers';
  /** @internal */
  readonly [VOICE_MANAGER]: VoiceManager;
  readonly #runtime: Runtime;

  /**
   * Creates the interface to an engine's mixer. Call `engine.use(Mixer)` instead.
   *
   * @param owner - The engine, or a scene, whose mixer forwards to the engine's.
   */
  constructor(owner: Owner) {
    const { context } = lifetimeOf(owner);
    this.#runtime = context.runtime;
    this[VOICE_MANAGER] = context === context.runtime.root ? new VoiceManager(owner) : voiceManagerOf(owner);
    if (context === context.runtime.root) this.onTick = (dt) => this[VOICE_MANAGER].advance(dt);
  }

  /** @internal Only the engine's mixer ticks. A scene's mixer forwards to the engine's. */
  onTick?: (dt: number) => void;

  /**
   * The maximum number of sounds that are heard at once, from 1 to 1,024. Sounds are chosen by priority, and then by
   * their loudness at the listener.
   *
   * @defaultValue 32
   */
  get maxVoices(): number {
    return this[VOICE_MANAGER].maxVoices;
  }

  set maxVoices(count: number) {
    this[VOICE_MANAGER].maxVoices = integer('The voice limit', count, 1, 1024);
    this[VOICE_MANAGER].mixAll();
  }

  /**
   * The audio session type, which only Safari supports. With `'auto'`, an iPhone in silent mode mutes the game.
   * `'playback'` ignores silent mode, as a video does, and pauses the player's own music. `'ambient'` obeys silent
   * mode, and mixes with the player's music.
   *
   * @defaultValue `'auto'`
   */
  get session(): AudioSessionType {
    return this[VOICE_MANAGER].session;
  }

  set session(type: AudioSessionType) {
    const { output } = this[VOICE_MANAGER];
    this[VOICE_MANAGER].session = oneOf('The audio session', type, ['auto', 'ambient', 'playback']);
    if (output.setSession) output.setSession(type);
    else this.#runtime.warn('Mixer.session has no effect, because this audio output has no setSession(). Add one.');
  }

  /** The number of sounds heard now. Use it only for display, since it may differ in a replay. */
  get voices(): number {
    return this[VOICE_MANAGER].audibleChannels.size;
  }

  /** The state of the audio output. While it is `'locked'`, ask the player to click or press a key. */
  get state(): AudioState {
    const read = (): AudioState => this[VOICE_MANAGER].output.state;
    return this.#runtime.ports.replay?.sample('the state of the audio', read) ?? read();
  }
}

/** @internal */
export const voiceManagerOf = (owner: Owner): VoiceManager =>
  lifetimeOf(owner).context.runtime.root.use(Mixer)[VOICE_MANAGER];
