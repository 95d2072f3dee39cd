import type { TickGroup } from '../../engine/tick-group.js';
import { sin } from '../../core/math/portable.js';
import type { AudioClip, VoiceParams, Voice } from '../../platform/audio-output.js';
import type { Channel, VoiceManager } from './mixer.js';
import type { SoundBus } from './volumes.js';

export interface PlaybackParams {
  readonly clip: AudioClip;
  readonly name: string;
  readonly sprite: string | undefined;
  readonly start: number;
  readonly end: number;
  readonly loop: boolean;
  readonly tickGroup: TickGroup;
  readonly bus: SoundBus;
  readonly priority: number;
  readonly source: Channel['source'];
}

/** The tolerance for rounding error in times and volumes. */
const EPSILON = 1e-9;

const moveToward = (value: number, target: number, step: number): number =>
  Math.abs(target - value) <= step + EPSILON ? target : value + Math.sign(target - value) * step;

/**
 * One playback of a sound. Its position advances in game time, so the game behaves the same whether or not the sound is
 * audible. It has a voice only while the audio output is running and the voice limit allows.
 */
export class SoundInstance implements Channel {
  readonly tickGroup: TickGroup;
  readonly bus: SoundBus;
  readonly priority: number;
  readonly source: Channel['source'];
  paused = false;
  hasEnded = false;
  /** The playback position, in seconds from the start of its part of the clip. */
  time = 0;
  rate: number;
  /** The volume before any fade in or out, followed by the target and rate of a `fadeTo`. */
  level: number;
  #targetLevel: number;
  #levelRate = 0;
  /** The progress of a fade, from 0 (silent) to 1, and its change per second, which is negative in a fade out. */
  #fadeProgress = 1;
  #fadeRate = 0;

  readonly #voiceManager: VoiceManager;
  readonly #params: PlaybackParams;
  readonly #onEnd: (wasStopped: boolean) => void;
  #voice: Voice | undefined;
  /** The playback position when the sound first got a voice. */
  #startDelay: number | undefined;
  /** Set for a one-shot effect that could not get a voice or lost it. Playing it late would be useless. */
  #isMissed = false;

  constructor(
    voiceManager: VoiceManager,
    params: PlaybackParams,
    volume: number,
    rate: number,
    onEnd: (wasStopped: boolean) => void,
  ) {
    this.#voiceManager = voiceManager;
    this.#params = params;
    this.#onEnd = onEnd;
    this.tickGroup = params.tickGroup;
    this.bus = params.bus;
    this.priority = params.priority;
    this.source = params.source;
    this.#targetLevel = volume;
    this.level = volume;
    this.rate = rate;
  }

  /** Fades follow a quarter sine wave, so that a cross-fade has constant power. */
  get volume(): number {
    return this.level * sin((this.#fadeProgress * Math.PI) / 2);
  }

  get needsVoice(): boolean {
    return !this.#isMissed;
  }

  get isFadingOut(): boolean {
    return this.#fadeRate < 0;
  }

  begin(fade: number): void {
    if (fade > 0) {
      this.#fadeProgress = 0;
      this.#fadeRate = 1 / fade;
    }
    this.#voiceManager.add(this);
  }

  fadeTo(volume: number, seconds: number): void {
    if (seconds === 0) this.level = volume;
    this.#targetLevel = volume;
    this.#levelRate = Math.abs(volume - this.level) / (seconds || 1);
  }

  /** Starts a fade out (-1), which ends by stopping the sound, or fades back in (1). */
  startFade(direction: 1 | -1, seconds: number): void {
    this.#fadeRate = direction / seconds;
  }

  refresh(): void {
    if (!this.hasEnded) this.#voiceManager.mix(this);
  }

  advance(seconds: number): void {
    const { start, end, loop } = this.#params;
    this.level = moveToward(this.level, this.#targetLevel, this.#levelRate * seconds);
    this.#fadeProgress = moveToward(this.#fadeProgress, this.isFadingOut ? 0 : 1, Math.abs(this.#fadeRate) * seconds);
    this.time += seconds * this.rate;
    if (loop) this.time %= end - start;
    const hasFaded = this.isFadingOut && this.#fadeProgress === 0;
    if (!hasFaded && (loop || this.time < end - start - EPSILON)) return;
    // The output lags slightly behind the game, so an audible voice is left to finish.
    if (hasFaded || !this.#voiceManager.audibleChannels.has(this)) this.stop();
    this.#finish();
    this.#onEnd(hasFaded);
  }

  applyMix(mix: VoiceParams | undefined): void {
    const { clip, name, sprite, bus, start, end, loop } = this.#params;
    if (mix && this.#voice) return this.#voice.set(mix);
    if (mix && !mix.paused && !this.#isMissed) {
      // A loop that had to wait for a voice starts from its beginning. Other sounds start at their current position.
      this.#startDelay ??= this.time;
      const from = start + (loop ? (this.time - this.#startDelay + end - start) % (end - start) : this.time);
      this.#voice = clip.play({ name, sprite, bus, loop, start, end, from, ...mix });
    } else if (!mix || this.#voiceManager.output.state !== 'running') {
      this.#voice?.stop();
      this.#voice = undefined;
      this.#isMissed = !loop && bus === 'effects';
    }
  }

  stop(): void {
    this.#finish();
    this.#voice?.stop();
    this.#voice = undefined;
  }

  /** Detaches the voice of a finished sound, so that it plays out even if the sound is stopped. */
  detachVoice(): void {
    if (this.hasEnded) this.#voice = undefined;
  }

  #finish(): void {
    this.hasEnded = true;
    this.#voiceManager.remove(this);
  }
}
