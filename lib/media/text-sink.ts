import type { SubtitleCue } from '../formats/media/media-info.js';
import type { MediaElementOptions } from './element.js';
import { EPSILON } from './sink-pump.js';
import type { Clock, SinkWriter } from './sink-pump.js';
import { FACTS, OUTLET } from './pipeline.js';
import type { MediaPipeline } from './pipeline.js';
import { Sink } from './sink.js';

/** The most characters that show at once. */
const MAX_TEXT = 2000;

/** Keeps the subtitle of the moment. */
export class TextSink extends Sink {
  #text = '';

  constructor(pipeline: MediaPipeline, options: MediaElementOptions = {}) {
    super(pipeline, options, { type: 'text' });
  }

  /** Plain text, with a line for each cue that shows now, or `''`. Give it to a `Label`. */
  get text(): string {
    return this.pipeline[FACTS].of(`text of ${this.name}`, this.#text);
  }

  /** @internal */
  override [OUTLET](clock: Clock): SinkWriter<SubtitleCue> {
    let cues: SubtitleCue[] = [];
    /** The start of the latest: a cue that is far off means that all before it are here. */
    let reached = -Infinity;
    return {
      patience: Infinity,
      isSparse: true,
      take: (cue) => {
        reached = cue.time;
        if (cue.text !== '') cues.push(cue);
      },
      isFull: () => reached > clock.now + clock.rate,
      update: (isShown) => {
        const now = clock.now + EPSILON;
        cues = cues.filter(({ time, duration }) => time + duration > now);
        const showing = cues.filter(({ time }) => time <= now).map(({ text }) => text);
        if (isShown) this.#text = showing.join('\n').slice(0, MAX_TEXT);
      },
      clear: () => void ([cues, reached] = [[], -Infinity]),
      close: () => void (this.#text = ''),
    };
  }
}
