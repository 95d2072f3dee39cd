import { voiceManagerOf } from '../features/audio/mixer.js';
import type { Channel, VoiceManager } from '../features/audio/mixer.js';
import { checkSource, checkVolume } from '../features/audio/sound.js';
import type { SoundSource } from '../features/audio/sound-source.js';
import { checkBus } from '../features/audio/volumes.js';
import type { SoundBus } from '../features/audio/volumes.js';
import { LIFETIME } from '../core/lifetime.js';
import type { TickGroup } from '../engine/tick-group.js';
import type { VoiceParams } from '../platform/audio-output.js';
import type { AudioStreamOut, Samples } from '../platform/audio-stream.js';
import { BrowserAudio } from '../platform/browser/browser-audio.js';
import { BrowserStream } from '../platform/browser/browser-stream.js';
import { later } from './element.js';
import type { MediaElementOptions } from './element.js';
import type { StreamReader } from './stream-reader.js';
import { EPSILON } from './sink-pump.js';
import type { Clock, SinkWriter } from './sink-pump.js';
import { OUTLET } from './pipeline.js';
import type { MediaPipeline } from './pipeline.js';
import { Sink } from './sink.js';

/** What `new AudioSink` takes. */
export interface AudioSinkOptions extends MediaElementOptions {
  /** From 0 to 1. Default 1. */
  volume?: number;
  /** Default `'voice'`. */
  bus?: SoundBus;
  /** Where in the scene it is heard from. There is no Doppler effect, which would part it from its picture. */
  source?: SoundSource;
}

/** Plays by the clock when the output runs, and otherwise lets its samples go by unheard. */
class AudioSinkWriter implements SinkWriter<Samples>, Channel {
  readonly patience = 0;
  readonly priority = 0;
  readonly competes = false;
  readonly rate = 1;
  readonly paused = false;
  readonly layer: TickGroup;
  readonly bus: SoundBus;
  readonly #sink: AudioSink;
  readonly #clock: Clock;
  readonly #desk: VoiceManager;
  #queue: Samples[] = [];
  #stream: AudioStreamOut | undefined;
  /** The rate that the stream was started at, while it is playing. */
  #sounding: number | undefined;
  #mix: VoiceParams = { volume: 0, rate: 1, paused: false };

  constructor(sink: AudioSink, clock: Clock) {
    this.#sink = sink;
    this.#clock = clock;
    this.layer = sink[LIFETIME].context;
    this.bus = sink.bus;
    (this.#desk = voiceManagerOf(sink)).add(this);
  }

  get volume(): number {
    return this.#sink.volume;
  }

  get source(): SoundSource | undefined {
    return this.#sink.source;
  }

  get time(): number | undefined {
    return this.#sounding === undefined ? undefined : this.#stream?.time;
  }

  async open(feed: StreamReader<Samples> | undefined): Promise<void> {
    const { output } = this.#desk;
    if (feed && output instanceof BrowserAudio) await output.open();
    if (!feed || this.#stream || !this.#sink[LIFETIME].alive || this.#clock.signal.aborted) return;
    this.#stream =
      output instanceof BrowserAudio
        ? new BrowserStream(output, this.#mix)
        : output.openStream?.({ name: feed.name, bus: this.bus });
    this.#stream?.set(this.#mix);
    if (this.#stream) this.#stream.onPlayed = () => this.#clock.review();
  }

  sound(mix: VoiceParams | undefined): void {
    // In a hidden tab there is no frame to notice it.
    if (mix!.paused !== this.#mix.paused) later(() => this.#clock.review());
    this.#stream?.set(mix!);
    this.#mix = mix!;
  }

  take(samples: Samples): void {
    this.#queue.push(samples);
    if (this.#sounding !== undefined) this.#stream?.write(samples);
  }

  update(_isShown: boolean, isDry: boolean): void {
    const { now, rate, isRunning } = this.#clock;
    const first = this.#queue.findIndex(({ time, duration }) => time + duration > now + EPSILON);
    this.#queue.splice(0, first < 0 ? Infinity : first);
    const hasSound = this.#queue.length > 0 || (this.#sounding !== undefined && !isDry);
    const wanted = isRunning && hasSound && this.#desk.output.state === 'running' ? rate : undefined;
    if (wanted === this.#sounding) return;
    this.#sounding = wanted;
    if (wanted === undefined) return this.#stream?.stop();
    this.#stream?.start(now, rate);
    for (const samples of this.#queue) this.#stream?.write(samples);
  }

  clear(): void {
    this.#queue = [];
    this.#sounding = undefined;
    this.#stream?.stop();
  }

  close(): void {
    this.#stream?.close();
    this.#desk.remove(this);
  }
}

/** Plays sound, through the engine's volumes. It does not count towards the voice limit. */
export class AudioSink extends Sink {
  readonly bus: SoundBus;
  #volume: number;
  #source: SoundSource | undefined;

  constructor(pipeline: MediaPipeline, options: AudioSinkOptions = {}) {
    const { volume = 1, bus = 'voice', source } = options;
    const checked = [checkVolume(volume), checkBus(bus), checkSource(source)] as const;
    super(pipeline, options, { type: 'audio' });
    [this.#volume, this.bus, this.#source] = checked;
  }

  get volume(): number {
    return this.#volume;
  }

  set volume(volume: number) {
    this.#volume = checkVolume(volume);
    voiceManagerOf(this).mixAll();
  }

  get source(): SoundSource | undefined {
    return this.#source;
  }

  set source(source: SoundSource | undefined) {
    this.#source = checkSource(source);
    voiceManagerOf(this).mixAll();
  }

  /** @internal */
  override [OUTLET](clock: Clock): SinkWriter {
    return new AudioSinkWriter(this, clock);
  }
}
