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
export const VOICE_MANAGER = /* @__PURE__ */ Symbol('desk');
/** @internal */
export const AUDIBLE = /* @__PURE__ */ Symbol('heard');

/** @internal How a place sounds from where the listener is. */
export interface Placement {
  readonly gain: number;
  readonly pan: number;
  readonly doppler: number;
  readonly position: Vec3;
}

/** @internal Something that is playing, whether or not it has a voice. */
export interface Channel {
  readonly layer: TickGroup;
  readonly bus: SoundBus;
  readonly priority: number;
  readonly source: { [AUDIBLE](): Placement } | undefined;
  readonly volume: number;
  readonly rate: number;
  readonly paused: boolean;
  /** Whether it has a voice, or would take one. Only those count towards the limit. */
  readonly competes: boolean;
  /** Moves on by some real seconds, in a tick. */
  advance?(seconds: number): void;
  /** Sounds like this; or, given nothing, gives its voice up. */
  sound(mix: VoiceParams | undefined): void;
}

/** A channel that has a voice keeps it against one that is up to this much louder, so that two do not take turns. */
const LOYALTY = 1.25;

/** @internal Works out how each channel sounds, and which of them are heard. */
export class VoiceManager {
  maxVoices = 32;
  session: AudioSessionType = 'auto';
  readonly output: AudioOutput;
  /** Those that had a voice at the last mix. */
  readonly heard = new Set<Channel>();
  /** Oldest first. */
  readonly #channels = new Set<Channel>();
  readonly #runtime: Runtime;
  readonly #volumes: Volumes;

  constructor(engine: Owner) {
    const runtime = (this.#runtime = lifetimeOf(engine).context.runtime);
    this.#volumes = runtime.root.use(Volumes);
    this.output = runtime.ports.audio ??= new BrowserAudio();
    this.#volumes[ON_CHANGE] = this.output.onChange = () => this.mixAll();
    eachFrame(engine, () => this.mixAll());
  }

  add(channel: Channel): void {
    this.#channels.add(channel);
    if (!this.mix(channel)) this.mixAll();
  }

  remove(channel: Channel): void {
    this.#channels.delete(channel);
    this.heard.delete(channel);
  }

  advance(dt: number): void {
    const seconds = dt / this.#runtime.pace;
    for (const channel of [...this.#channels])
      if (this.#channels.has(channel) && !channel.paused && !isCovered(channel.layer)) channel.advance?.(seconds);
  }

  /** Brings one channel up to date without waiting for the frame, unless it would have to win a voice from another. */
  mix(channel: Channel): boolean {
    const hasRoom = !channel.competes || this.heard.has(channel) || this.heard.size < this.maxVoices;
    if (hasRoom) this.#sound(channel, this.#mixOf(channel));
    return hasRoom;
  }

  mixAll(): void {
    const mixes = Array.from(this.#channels, (channel) => ({ channel, mix: this.#mixOf(channel) }));
    const rivals = mixes.filter(({ channel, mix }) => channel.competes && !mix.paused);
    const weight = ({ channel, mix }: (typeof mixes)[number]): number =>
      mix.volume * (this.heard.has(channel) ? LOYALTY : 1);
    if (rivals.length > this.maxVoices)
      rivals.sort((a, b) => b.channel.priority - a.channel.priority || weight(b) - weight(a));
    const losers = new Set(rivals.slice(this.maxVoices));
    for (const each of mixes) this.#sound(each.channel, losers.has(each) ? undefined : each.mix);
  }

  #sound(channel: Channel, mix: VoiceParams | undefined): void {
    channel.sound(mix);
    if (mix && !mix.paused && channel.competes) this.heard.add(channel);
    else this.heard.delete(channel);
  }

  #mixOf({ layer, bus, source, volume, rate, paused }: Channel): VoiceParams {
    const place = source?.[AUDIBLE]();
    return {
      volume: volume * this.#volumes.master * this.#volumes[bus] * (place?.gain ?? 1),
      pan: place?.pan,
      position: place?.position,
      rate: rate * (place?.doppler ?? 1),
      paused: paused || isCovered(layer) || this.output.state !== 'running',
    };
  }
}

/**
 * An engine's sound as a whole.
 *
 * @example engine.use(Mixer).maxVoices = 16;
 */
export class Mixer {
  /** @internal */
  readonly phase = 'timers';
  /** @internal */
  readonly [VOICE_MANAGER]: VoiceManager;
  readonly #runtime: Runtime;

  constructor(owner: Owner) {
    const { context } = lifetimeOf(owner);
    this.#runtime = context.runtime;
    this[VOICE_MANAGER] = context === context.runtime.root ? new VoiceManager(owner) : voiceManagerOf(owner);
    if (context === context.runtime.root) this.onTick = (dt) => this[VOICE_MANAGER].advance(dt);
  }

  /** @internal A scene's is only a way to the engine's, and does not tick. */
  onTick?: (dt: number) => void;

  /** The most sounds that are heard at once: those of the highest priority, and then the loudest. Default 32. */
  get maxVoices(): number {
    return this[VOICE_MANAGER].maxVoices;
  }

  set maxVoices(count: number) {
    this[VOICE_MANAGER].maxVoices = integer('The voice limit', count, 1, 1024);
    this[VOICE_MANAGER].mixAll();
  }

  /**
   * What the game's sound is, to a phone. By default (`'auto'`), an iPhone that is set to silent mutes it. `'playback'` is
   * heard all the same, as a video is, and pauses the player's own music. `'ambient'` mixes with that music.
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

  /** How many are heard now. It is for showing, and a replay may differ. */
  get voices(): number {
    return this[VOICE_MANAGER].heard.size;
  }

  /** While it is `'locked'`, ask the player to click or press a key. */
  get state(): AudioState {
    const read = (): AudioState => this[VOICE_MANAGER].output.state;
    return this.#runtime.ports.tape?.sample('the state of the audio', read) ?? read();
  }
}

/** @internal */
export const voiceManagerOf = (owner: Owner): VoiceManager =>
  lifetimeOf(owner).context.runtime.root.use(Mixer)[VOICE_MANAGER];
