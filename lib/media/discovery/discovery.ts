import type { ErrorCode } from '../../core/errors.js';
import type { MediaContainer, MediaInfo } from '../../formats/media/media-info.js';

/**
 * The outcome of a discovery. `invalid` means that the file is damaged or in an unsupported format. `error` means that
 * it could not be reached, or that the discovery was stopped. With `missing-decoders` the information is complete, as
 * with `ok`, but some stream cannot be played.
 */
export type DiscoveryResult = 'ok' | 'invalid' | 'error' | 'time-out' | 'missing-decoders';

/** The information about a media file. It is plain data: `JSON.stringify` stores it, and `readDiscovery` reads it. */
export interface Discovery extends Omit<MediaInfo, 'container'> {
  readonly version: 1;
  /** The name or the path that was given, or else the file's own name. */
  readonly name: string;
  readonly result: DiscoveryResult;
  /** A readable description of the result. */
  readonly message: string;
  /** For `invalid` and `error`: the code of the underlying error. */
  readonly code?: ErrorCode;
  /** `null`, with no streams, unless the result is `ok` or `missing-decoders`. */
  readonly container: MediaContainer | null;
  /** The size in bytes, if it is known. */
  readonly size?: number;
  /** Whether the file supports random access. */
  readonly seekable: boolean;
  /** Problems that do not prevent playback, such as subtitle cues that are skipped. Unset if there are none. */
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
