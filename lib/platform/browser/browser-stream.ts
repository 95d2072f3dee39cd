import type { VoiceParams } from '../audio-output.js';
import type { AudioStreamOut, Samples } from '../audio-stream.js';
import { GLIDE, GainPanNode } from './gain-pan-node.js';
import type { BrowserAudio } from './browser-audio.js';
import { Resampler } from './resampler.js';

/** How far ahead of the context's clock a start is put, in seconds, so that the audio thread cannot have passed it. */
const LEAD = 0.025;
/** Small pieces are gathered up to this many samples, for as long as over `SAFE` seconds are waiting to be played. */
const BATCH = 4096;
const SAFE = 0.15;

/** From one start to its stop. */
interface Run {
  readonly from: number;
  readonly rate: number;
  readonly gate: GainNode;
  readonly nodes: Set<AudioBufferSourceNode>;
  resampler?: Resampler;
  /** A time in the sound, with the context's time at which it plays. */
  anchor?: { time: number; when: number };
  /** The context's frame after the last that has been scheduled. */
  frame: number;
}

/**
 * Buffers at the context's own rate, scheduled end to end on exact frames. Unlike a worklet, that needs no script for a
 * content security policy to allow, and its clock can be read without a message.
 */
export class BrowserStream implements AudioStreamOut {
  onPlayed: (() => void) | undefined;
  readonly #strip: GainPanNode;
  readonly #context: AudioContext;
  #run: Run | undefined;

  /** The audio must be open. */
  constructor(audio: BrowserAudio, mix: VoiceParams) {
    this.#strip = new GainPanNode(audio.master, mix);
    this.#context = audio.master.context as AudioContext;
  }

  get time(): number | undefined {
    const { anchor, resampler, rate, frame, from } = this.#run ?? {};
    if (!anchor) return from;
    const heard = this.#context.currentTime - (this.#context.outputLatency || 0);
    if (heard * this.#context.sampleRate >= frame!) return resampler!.end;
    return anchor.time + Math.max(0, heard - anchor.when) * rate!;
  }

  start(from: number, rate: number): void {
    this.stop();
    const gate = new GainNode(this.#context, { gain: 0 });
    gate.connect(this.#strip.input);
    this.#run = { from, rate, gate, nodes: new Set(), frame: 0 };
  }

  write(samples: Samples): void {
    const run = this.#run;
    if (!run) return;
    if (run.resampler?.sampleRate !== samples.sampleRate) {
      this.#schedule(run, 1);
      const speed = run.rate / this.#context.sampleRate;
      run.resampler = new Resampler(run.resampler?.time ?? run.from, samples.sampleRate, speed);
    }
    run.resampler.write(samples);
    this.#schedule(run);
  }

  stop(): void {
    if (!this.#run) return;
    const { gate, nodes } = this.#run;
    const now = this.#context.currentTime;
    this.#run = undefined;
    gate.gain.cancelScheduledValues(now).setTargetAtTime(0, now, GLIDE / 2);
    for (const node of nodes) node.stop(now + 3 * GLIDE);
    setTimeout(() => gate.disconnect(), 6000 * GLIDE);
  }

  set(mix: VoiceParams): void {
    this.#strip.set(mix);
  }

  close(): void {
    this.stop();
    this.#strip.close();
  }

  #schedule(run: Run, least?: number): void {
    const { resampler, nodes, gate } = run;
    const { currentTime, sampleRate } = this.#context;
    const waiting = run.frame / sampleRate - currentTime;
    if (!resampler || resampler.ready < (least ?? (waiting > SAFE ? BATCH : 1))) return;
    if (!run.anchor || waiting < 0) {
      run.frame = Math.ceil((currentTime + LEAD) * sampleRate);
      if (!run.anchor) gate.gain.setTargetAtTime(1, run.frame / sampleRate, GLIDE / 8);
      run.anchor = { time: resampler.time, when: run.frame / sampleRate };
    }
    const buffer = new AudioBuffer({ length: resampler.ready, numberOfChannels: 2, sampleRate });
    resampler.take([buffer.getChannelData(0), buffer.getChannelData(1)]);
    const node = new AudioBufferSourceNode(this.#context, { buffer });
    node.connect(gate);
    node.onended = () => {
      nodes.delete(node);
      node.disconnect();
      if (run !== this.#run) return;
      this.#schedule(run, nodes.size < 2 ? 1 : undefined);
      this.onPlayed?.();
    };
    node.start(run.frame / sampleRate);
    nodes.add(node);
    run.frame += buffer.length;
  }
}
