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
  readonly layer: TickGroup;
  readonly bus: SoundBus;
  readonly priority: number;
  readonly source: Channel['source'];
}

/** Less than this many seconds is rounding. */
const ROUNDING = 1e-9;

const towards = (value: number, goal: number, step: number): number =>
  Math.abs(goal - value) <= step + ROUNDING ? goal : value + Math.sign(goal - value) * step;

/**
 * One playing of a sound. It keeps its place by game time, so that a game sees the same whatever is heard; a voice is
 * lent to it for as long as the output runs and the limit allows.
 */
export class SoundInstance implements Channel {
  readonly layer: TickGroup;
  readonly bus: SoundBus;
  readonly priority: number;
  readonly source: Channel['source'];
  paused = false;
  isOver = false;
  /** Seconds into its part of the clip. */
  time = 0;
  rate: number;
  /** Its own volume, with where that is going and how fast. */
  level: number;
  #goal: number;
  #speed = 0;
  /** From 0 to 1 through a fade in or out, and how much of that passes in a second. */
  #swell = 1;
  #swelling = 0;

  readonly #desk: VoiceManager;
  readonly #take: PlaybackParams;
  readonly #onEnd: (wasStopped: boolean) => void;
  #voice: Voice | undefined;
  /** How far it had got when it was first heard. */
  #lateBy: number | undefined;
  /** An effect that could not be heard when it was asked for is of no use later. */
  #isMissed = false;

  constructor(
    desk: VoiceManager,
    take: PlaybackParams,
    volume: number,
    rate: number,
    onEnd: (wasStopped: boolean) => void,
  ) {
    this.#desk = desk;
    this.#take = take;
    this.#onEnd = onEnd;
    ({ layer: this.layer, bus: this.bus, priority: this.priority, source: this.source } = take);
    this.level = this.#goal = volume;
    this.rate = rate;
  }

  /** A quarter of a sine, so that a fade out and a fade in together have a steady power. */
  get volume(): number {
    return this.level * sin((this.#swell * Math.PI) / 2);
  }

  get competes(): boolean {
    return !this.#isMissed;
  }

  get isLeaving(): boolean {
    return this.#swelling < 0;
  }

  begin(fade: number): void {
    if (fade > 0) {
      this.#swell = 0;
      this.#swelling = 1 / fade;
    }
    this.#desk.add(this);
  }

  fadeTo(volume: number, seconds: number): void {
    if (seconds === 0) this.level = volume;
    [this.#goal, this.#speed] = [volume, Math.abs(volume - this.level) / (seconds || 1)];
  }

  /** Fades out and stops, or comes back from doing so. */
  swell(direction: 1 | -1, seconds: number): void {
    this.#swelling = direction / seconds;
  }

  refresh(): void {
    if (!this.isOver) this.#desk.mix(this);
  }

  advance(seconds: number): void {
    const { start, end, loop } = this.#take;
    this.level = towards(this.level, this.#goal, this.#speed * seconds);
    this.#swell = towards(this.#swell, this.isLeaving ? 0 : 1, Math.abs(this.#swelling) * seconds);
    this.time += seconds * this.rate;
    if (loop) this.time %= end - start;
    const hasFaded = this.isLeaving && this.#swell === 0;
    if (!hasFaded && (loop || this.time < end - start - ROUNDING)) return;
    // The output is a little behind the game, so a voice that is sounding is left to finish.
    if (hasFaded || !this.#desk.heard.has(this)) this.stop();
    this.#finish();
    this.#onEnd(hasFaded);
  }

  sound(mix: VoiceParams | undefined): void {
    const { clip, name, sprite, bus, start, end, loop } = this.#take;
    if (mix && this.#voice) return this.#voice.set(mix);
    if (mix && !mix.paused && !this.#isMissed) {
      // A loop that has had to wait starts from its beginning. Anything else joins in where it has got to.
      this.#lateBy ??= this.time;
      const from = start + (loop ? (this.time - this.#lateBy + end - start) % (end - start) : this.time);
      this.#voice = clip.play({ name, sprite, bus, loop, start, end, from, ...mix });
    } else if (!mix || this.#desk.output.state !== 'running') {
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

  /** Lets a voice that has reached its end finish, whatever happens to the sound. */
  letGo(): void {
    if (this.isOver) this.#voice = undefined;
  }

  #finish(): void {
    this.isOver = true;
    this.#desk.remove(this);
  }
}
