import type { VoiceParams } from '../audio-output.js';
import type { AudioStreamOut, Samples } from '../audio-stream.js';
import { FADE_OUT_MS, SMOOTHING_TIME, GainPanNode } from './gain-pan-node.js';
import type { BrowserAudio } from './browser-audio.js';
import { Resampler } from './resampler.js';

/** The seconds ahead of the context's clock that a start is scheduled, so the audio thread cannot have passed it. */
const START_LEAD = 0.025;
/** Small blocks are batched up to this many samples while more than `SAFE_BUFFER` seconds are waiting to be played. */
const BATCH_SIZE = 4096;
const SAFE_BUFFER = 0.15;

/** The state of playback from one `start` to its `stop`. */
interface Playback {
  readonly from: number;
  readonly rate: number;
  readonly gate: GainNode;
  readonly nodes: Set<AudioBufferSourceNode>;
  resampler?: Resampler;
  /** A time in the stream, and the context time at which it plays. */
  anchor?: { time: number; when: number };
  /** The context frame that follows the last scheduled sample. */
  frame: number;
}

/**
 * Streams audio as buffers at the context's sample rate, scheduled end to end on exact frames. Unlike a worklet, this
 * needs no script that a content security policy must allow, and its clock can be read without a message.
 */
export class BrowserStream implements AudioStreamOut {
  onPlayed: (() => void) | undefined;
  readonly #gainPan: GainPanNode;
  readonly #context: AudioContext;
  #playback: Playback | undefined;

  /** The audio must be open. */
  constructor(audio: BrowserAudio, mix: VoiceParams) {
    this.#gainPan = new GainPanNode(audio.master, mix);
    this.#context = audio.master.context as AudioContext;
  }

  get time(): number | undefined {
    const { anchor, resampler, rate, frame, from } = this.#playback ?? {};
    if (!anchor) return from;
    const audibleTime = this.#context.currentTime - (this.#context.outputLatency || 0);
    if (audibleTime * this.#context.sampleRate >= frame!) return resampler!.end;
    return anchor.time + Math.max(0, audibleTime - anchor.when) * rate!;
  }

  start(from: number, rate: number): void {
    this.stop();
    const gate = new GainNode(this.#context, { gain: 0 });
    gate.connect(this.#gainPan.input);
    this.#playback = { from, rate, gate, nodes: new Set(), frame: 0 };
  }

  write(samples: Samples): void {
    const playback = this.#playback;
    if (!playback) return;
    if (playback.resampler?.sampleRate !== samples.sampleRate) {
      this.#schedule(playback, 1);
      const speed = playback.rate / this.#context.sampleRate;
      playback.resampler = new Resampler(playback.resampler?.time ?? playback.from, samples.sampleRate, speed);
    }
    playback.resampler.write(samples);
    this.#schedule(playback);
  }

  stop(): void {
    if (!this.#playback) return;
    const { gate, nodes } = this.#playback;
    const now = this.#context.currentTime;
    this.#playback = undefined;
    gate.gain.cancelScheduledValues(now).setTargetAtTime(0, now, SMOOTHING_TIME / 2);
    for (const node of nodes) node.stop(now + 3 * SMOOTHING_TIME);
    setTimeout(() => gate.disconnect(), FADE_OUT_MS);
  }

  set(mix: VoiceParams): void {
    this.#gainPan.set(mix);
  }

  close(): void {
    this.stop();
    this.#gainPan.close();
  }

  #schedule(playback: Playback, minSamples?: number): void {
    const { resampler, nodes, gate } = playback;
    const { currentTime, sampleRate } = this.#context;
    const waiting = playback.frame / sampleRate - currentTime;
    if (!resampler || resampler.ready < (minSamples ?? (waiting > SAFE_BUFFER ? BATCH_SIZE : 1))) return;
    if (!playback.anchor || waiting < 0) {
      playback.frame = Math.ceil((currentTime + START_LEAD) * sampleRate);
      if (!playback.anchor) gate.gain.setTargetAtTime(1, playback.frame / sampleRate, SMOOTHING_TIME / 8);
      playback.anchor = { time: resampler.time, when: playback.frame / sampleRate };
    }
    const buffer = new AudioBuffer({ length: resampler.ready, numberOfChannels: 2, sampleRate });
    resampler.take([buffer.getChannelData(0), buffer.getChannelData(1)]);
    const node = new AudioBufferSourceNode(this.#context, { buffer });
    node.connect(gate);
    node.onended = () => {
      nodes.delete(node);
      node.disconnect();
      if (playback !== this.#playback) return;
      this.#schedule(playback, nodes.size < 2 ? 1 : undefined);
      this.onPlayed?.();
    };
    node.start(playback.frame / sampleRate);
    nodes.add(node);
    playback.frame += buffer.length;
  }
}
