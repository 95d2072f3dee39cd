import { badArgument } from '../core/errors.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { defer, MediaElement, RESET } from './element.js';
import type { MediaElementOptions } from './element.js';
import type { MediaFormat } from './format.js';
import type { Clock, SinkWriter } from './sink-pump.js';
import { CREATE_WRITER, MediaPipeline, RESTART_SINK } from './pipeline.js';

/** The base class of the pipeline elements that consume a stream. A sink's owner is the pipeline that runs it. */
export abstract class MediaSink extends MediaElement {
  /** The pipeline that owns and runs this sink. */
  readonly pipeline: MediaPipeline;

  /** @internal */
  constructor(pipeline: MediaPipeline, options: MediaElementOptions, takes: MediaFormat) {
    if (!(pipeline instanceof MediaPipeline)) throw badArgument('The owner of a sink', 'a MediaPipeline', pipeline);
    super(pipeline, options, takes, []);
    this.pipeline = pipeline;
    defer(() => this[RESET]());
  }

  /** @internal */
  [CREATE_WRITER](_clock: Clock): SinkWriter {
    throw badArgument('A sink', 'an AudioSink, VideoSink, TextSink or AppSink', this);
  }

  /** @internal */
  override [RESET](): void {
    if (this[LIFETIME].alive) this.pipeline[RESTART_SINK](this);
  }

  override [END](): void {
    super[END]();
    this.pipeline[RESTART_SINK](this);
  }
}
