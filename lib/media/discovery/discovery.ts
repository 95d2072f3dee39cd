import type { ErrorCode } from '../../core/errors.js';
import type { MediaContainer, MediaInfo } from '../../formats/media/media-info.js';

/**
 * `invalid` is a file that is damaged, or is no kind of media that can be read. `error` is one that could not be reached,
 * or whose discovery was stopped. With `missing-decoders` all is known, as with `ok`, but some stream cannot be played.
 */
export type DiscoveryResult = 'ok' | 'invalid' | 'error' | 'time-out' | 'missing-decoders';

/** What was found out about a file. It is plain data: `JSON.stringify` stores it, and `readDiscovery` brings it back. */
export interface Discovery extends Omit<MediaInfo, 'container'> {
  readonly version: 1;
  /** The name or the path that was given, or else the file's own. */
  readonly name: string;
  readonly result: DiscoveryResult;
  /** The result in words. */
  readonly message: string;
  /** For `invalid` and `error`: the code of the error behind it. */
  readonly code?: ErrorCode;
  /** `null`, with no streams, unless the result is `ok` or `missing-decoders`. */
  readonly container: MediaContainer | null;
  /** In bytes, where that is known. */
  readonly size?: number;
  /** Whether any part of it can be read without all that comes before. */
  readonly seekable: boolean;
  /** What is wrong with a file that plays even so, such as subtitle cues that are skipped. Unset if nothing is. */
  readonly warnings?: readonly string[];
  /** The ids of the streams that there is no decoder for. */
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
