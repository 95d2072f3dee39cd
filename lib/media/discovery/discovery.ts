import type { ErrorCode } from '../../core/errors.js';
import type { MediaContainer, MediaInfo } from '../../formats/media/media-info.js';

/**
 * The outcome of a discovery.
 *
 * `'ok'` means that every stream can be played. With `'missing-decoders'` the information is also complete, but some
 * stream cannot be played. `'invalid'` means that the file is damaged, in an unsupported format or over a limit.
 * `'error'` means that the file could not be reached, or that the discovery was stopped. `'time-out'` means that the
 * time limit passed.
 */
export type DiscoveryResult = 'ok' | 'invalid' | 'error' | 'time-out' | 'missing-decoders';

/**
 * The metadata of a media file, as {@link discover} reports it. It is plain data: `JSON.stringify` stores it, and
 * {@link readDiscovery} reads it back. Its strings come from the file, so never insert them into a page as HTML.
 */
export interface Discovery extends Omit<MediaInfo, 'container'> {
  /** The version of the stored format. */
  readonly version: 1;
  /** The name or the path that was given, or else the file's own name. */
  readonly name: string;
  /** The outcome. Check it before reading the other fields. */
  readonly result: DiscoveryResult;
  /** A description of the result, for showing to a person. */
  readonly message: string;
  /** The code of the underlying error, if the result is `'invalid'` or `'error'`. */
  readonly code?: ErrorCode;
  /**
   * The container format. It is `null`, and there are no streams, unless the result is `'ok'` or `'missing-decoders'`.
   */
  readonly container: MediaContainer | null;
  /** The size of the file in bytes, if it is known. */
  readonly size?: number;
  /** Whether the file supports random access. It is `false` if the server ignores range requests. */
  readonly seekable: boolean;
  /** Problems that do not prevent playback, such as skipped subtitle cues. It is absent if there are none. */
  readonly warnings?: readonly string[];
  /** The ids of the streams that have no decoder. */
  readonly missingDecoders: readonly number[];
}

/** @internal */
export const failure = (name: string, result: DiscoveryResult, message: string, code?: ErrorCode): Discovery => ({
  version: 1,
  name,
  result,
  message,
  ...(code && { code }),
  container: null,
  duration: null,
  seekable: false,
  tags: {},
  chapters: [],
  streams: [],
  attachedPictures: 0,
  dataStreams: 0,
  missingDecoders: [],
});
