import { checkConstructorOptions, OPTION_NAMES } from '../core/options.js';
import type { SubtitleCue } from '../formats/media/media-info.js';
import { MEDIA_ELEMENT_OPTIONS } from './element.js';
import type { MediaElementOptions } from './element.js';
import { EPSILON } from './sink-pump.js';
import type { Clock, SinkWriter } from './sink-pump.js';
import { RECORDED_STATE, CREATE_WRITER } from './pipeline.js';
import type { MediaPipeline } from './pipeline.js';
import { MediaSink } from './sink.js';

/** The maximum number of characters shown at once. */
const MAX_TEXT = 2000;

/**
 * A sink that holds the current subtitle as plain text.
 *
 * @example
 * ```ts
 * const subtitles = demuxer.link(new TextSink(pipeline));
 * // In onFrame:
 * label.text = subtitles.text;
 * ```
 */
export class TextSink extends MediaSink {
  /** The names of the constructor's options. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = MEDIA_ELEMENT_OPTIONS;

  #text = '';

  /**
   * Creates the sink, with no input. Link a demuxer to it.
   *
   * @param pipeline - The pipeline that owns and runs the sink.
   * @param options - The element's name.
   * @throws {@link ProsceniumError} `bad-argument` if `pipeline` is not a pipeline, or the name is not a string.
   */
  constructor(pipeline: MediaPipeline, options: MediaElementOptions = {}) {
    checkConstructorOptions(new.target, options, MEDIA_ELEMENT_OPTIONS, pipeline);
    super(pipeline, options, { type: 'text' });
  }

  /** The text of the cues that are showing, joined by `\n`, or `''`. It has at most 2,000 characters. */
  get text(): string {
    return this.pipeline[RECORDED_STATE].sample(`text of ${this.name}`, this.#text);
  }

  /** @internal */
  override [CREATE_WRITER](clock: Clock): SinkWriter<SubtitleCue> {
    let cues: SubtitleCue[] = [];
    /** The start of the latest cue. Cues arrive in order, so all earlier cues have been read. */
    let latestStart = -Infinity;
    return {
      maxLag: Infinity,
      isSparse: true,
      write: (cue) => {
        latestStart = cue.time;
        if (cue.text !== '') cues.push(cue);
      },
      isFull: () => latestStart > clock.now + clock.rate,
      update: (shouldPresent) => {
        const now = clock.now + EPSILON;
        cues = cues.filter(({ time, duration }) => time + duration > now);
        const showing = cues.filter(({ time }) => time <= now).map(({ text }) => text);
        if (shouldPresent) this.#text = showing.join('\n').slice(0, MAX_TEXT);
      },
      clear: () => {
        cues = [];
        latestStart = -Infinity;
      },
      close: () => {
        this.#text = '';
      },
    };
  }
}
