import { voiceManagerOf } from '../features/audio/mixer.js';
import type { Channel, VoiceManager } from '../features/audio/mixer.js';
import { checkSource, checkVolume } from '../features/audio/sound.js';
import type { SoundSource } from '../features/audio/sound-source.js';
import { checkBus } from '../features/audio/volumes.js';
import type { SoundBus } from '../features/audio/volumes.js';
import { LIFETIME } from '../core/lifetime.js';
import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import type { TickGroup } from '../engine/tick-group.js';
import type { VoiceParams } from '../platform/audio-output.js';
import type { AudioStreamOut, Samples } from '../platform/audio-stream.js';
import { BrowserAudio } from '../platform/browser/browser-audio.js';
import { BrowserStream } from '../platform/browser/browser-stream.js';
import { defer } from './element.js';
import type { MediaElementOptions } from './element.js';
import type { StreamReader } from './stream-reader.js';
import { EPSILON } from './sink-pump.js';
import type { Clock, SinkWriter } from './sink-pump.js';
import { CREATE_WRITER } from './pipeline.js';
import type { MediaPipeline } from './pipeline.js';
import { MediaSink } from './sink.js';

/** The volume, bus and position with which an {@link AudioSink} plays. */
export interface AudioSinkOptions extends MediaElementOptions {
  /** The volume, from 0 to 1. It is multiplied by the volume of the bus. @defaultValue 1 */
  volume?: number;
  /** The mixer bus that the audio plays through. @defaultValue `'voice'` */
  bus?: SoundBus;
  /**
   * The position of the audio in the scene. There is no Doppler effect, which would desynchronize audio from video.
   * If omitted, the audio is not positional.
   */
  source?: SoundSource;
}

const AUDIO_SINK_OPTIONS = ['volume', 'bus', 'source', 'name'] as const;

/** Plays samples by the pipeline's clock while the audio output is running, and otherwise discards them on time. */
class AudioSinkWriter implements SinkWriter<Samples>, Channel {
  readonly maxLag = 0;
  readonly priority = 0;
  readonly needsVoice = false;
  readonly rate = 1;
  readonly paused = false;
  readonly tickGroup: TickGroup;
  readonly bus: SoundBus;
  readonly #sink: AudioSink;
  readonly #clock: Clock;
  readonly #voiceManager: VoiceManager;
  #queue: Samples[] = [];
  #stream: AudioStreamOut | undefined;
  /** The rate that the stream was started at, while it is playing. */
  #streamRate: number | undefined;
  #params: VoiceParams = { volume: 0, rate: 1, paused: false };

  constructor(sink: AudioSink, clock: Clock) {
    this.#sink = sink;
    this.#clock = clock;
    this.tickGroup = sink[LIFETIME].context;
    this.bus = sink.bus;
    this.#voiceManager = voiceManagerOf(sink);
    this.#voiceManager.add(this);
  }

  get volume(): number {
    return this.#sink.volume;
  }

  get source(): SoundSource | undefined {
    return this.#sink.source;
  }

  get time(): number | undefined {
    return this.#streamRate === undefined ? undefined : this.#stream?.time;
  }

  async open(reader: StreamReader<Samples> | undefined): Promise<void> {
    const { output } = this.#voiceManager;
    if (reader && output instanceof BrowserAudio) await output.open();
    if (!reader || this.#stream || !this.#sink[LIFETIME].alive || this.#clock.signal.aborted) return;
    this.#stream =
      output instanceof BrowserAudio
        ? new BrowserStream(output, this.#params)
        : output.openStream?.({ name: reader.name, bus: this.bus });
    this.#stream?.set(this.#params);
    if (this.#stream) this.#stream.onPlayed = () => this.#clock.update();
  }

  applyMix(params: VoiceParams | undefined): void {
    // A hidden tab runs no frames, so the clock would not notice the change by itself.
    if (params!.paused !== this.#params.paused) defer(() => this.#clock.update());
    this.#stream?.set(params!);
    this.#params = params!;
  }

  write(samples: Samples): void {
    this.#queue.push(samples);
    if (this.#streamRate !== undefined) this.#stream?.write(samples);
  }

  update(_shouldPresent: boolean, isEndOfStream: boolean): void {
    const { now, rate, isRunning } = this.#clock;
    const first = this.#queue.findIndex(({ time, duration }) => time + duration > now + EPSILON);
    this.#queue.splice(0, first < 0 ? Infinity : first);
    const hasSound = this.#queue.length > 0 || (this.#streamRate !== undefined && !isEndOfStream);
    const wanted = isRunning && hasSound && this.#voiceManager.output.state === 'running' ? rate : undefined;
    if (wanted === this.#streamRate) return;
    this.#streamRate = wanted;
    if (wanted === undefined) return this.#stream?.stop();
    this.#stream?.start(now, rate);
    for (const samples of this.#queue) this.#stream?.write(samples);
  }

  clear(): void {
    this.#queue = [];
    this.#streamRate = undefined;
    this.#stream?.stop();
  }

  close(): void {
    this.#stream?.close();
    this.#voiceManager.remove(this);
  }
}

/**
 * A sink that plays audio through the engine's mixer. More than two channels are downmixed to stereo. It does not count
 * toward the voice limit.
 *
 * @example
 * ```ts
 * demuxer.link(new Decoder(pipeline, 'audio')).link(new AudioSink(pipeline, { bus: 'music' }));
 * ```
 */
export class AudioSink extends MediaSink {
  /** The names of the constructor's options. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = AUDIO_SINK_OPTIONS;

  /** The mixer bus that the audio plays through. */
  readonly bus: SoundBus;
  #volume: number;
  #source: SoundSource | undefined;

  /**
   * Creates the sink, with no input. Link an audio decoder or an audio `AppSource` to it.
   *
   * @param pipeline - The pipeline that owns and runs the sink.
   * @param options - The volume, bus and position.
   * @throws {@link ProsceniumError} `bad-argument` if `pipeline` is not a pipeline, or an option is invalid.
   */
  constructor(pipeline: MediaPipeline, options: AudioSinkOptions = {}) {
    checkConstructorOptions(new.target, options, AUDIO_SINK_OPTIONS, pipeline);
    const { volume = 1, bus = 'voice', source } = options;
    const checkedVolume = checkVolume(volume);
    const checkedBus = checkBus(bus);
    const checkedSource = checkSource(source);
    super(pipeline, options, { type: 'audio' });
    this.#volume = checkedVolume;
    this.bus = checkedBus;
    this.#source = checkedSource;
  }

  /** The volume, from 0 to 1. Setting any other value throws `bad-argument`. */
  get volume(): number {
    return this.#volume;
  }

  set volume(volume: number) {
    this.#volume = checkVolume(volume);
    voiceManagerOf(this).mixAll();
  }

  /** The position of the audio in the scene, or `undefined` if the audio is not positional. */
  get source(): SoundSource | undefined {
    return this.#source;
  }

  set source(source: SoundSource | undefined) {
    this.#source = checkSource(source);
    voiceManagerOf(this).mixAll();
  }

  /** @internal */
  override [CREATE_WRITER](clock: Clock): SinkWriter {
    return new AudioSinkWriter(this, clock);
  }
}
