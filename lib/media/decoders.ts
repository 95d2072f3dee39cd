import { callable } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { Component } from '../engine/component.js';
import { lifetimeOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { MediaStreamInfo } from '../formats/media/media-info.js';
import { canDecode } from '../platform/browser/can-decode.js';
import type { DecoderSetup, MediaDecoder } from '../platform/decoder-port.js';

/**
 * A function that creates a decoder for one stream. It may be asynchronous, for example to load WebAssembly first. It
 * is called again after each seek.
 */
export type DecoderFactory = (setup: DecoderSetup) => MediaDecoder | Promise<MediaDecoder>;

/** The decoders registered with an engine, oldest first. */
class DecoderRegistry {
  readonly entries = new Map<Component, { codec: string; open: DecoderFactory }>();
}

const registryOf = (owner: Owner): DecoderRegistry => lifetimeOf(owner).context.runtime.root.use(DecoderRegistry);

class Registration extends Component {
  [END](): void {
    registryOf(this).entries.delete(this);
  }
}

/**
 * Adds a custom audio or video decoder to an engine. It takes priority over the browser's decoder, and over any decoder
 * that was registered earlier for the same codec. It is also used in headless tests.
 *
 * @param owner - The owner. The decoder stays registered with the owner's engine until the owner is destroyed.
 * @param codec - The codec's name as `discover` reports it, such as `'ac3'`.
 * @param open - Creates a decoder for one stream.
 * @returns The registration. Destroy it to remove the decoder early.
 * @throws {@link ProsceniumError} `bad-argument` if `codec` is not a nonempty string, or `open` is not a function.
 * @example
 * ```ts
 * registerDecoder(engine, 'ac3', (setup) => openAc3Decoder(setup));
 * ```
 */
export function registerDecoder(owner: Owner, codec: string, open: DecoderFactory): Component {
  if (typeof codec !== 'string' || codec === '') throw badArgument("A decoder's codec", 'a name such as "ac3"', codec);
  callable('A decoder factory', open);
  const registration = new Registration(owner);
  if (registration[LIFETIME].alive) registryOf(owner).entries.set(registration, { codec, open });
  return registration;
}

/** @internal */
export const registeredDecoder = (owner: Owner, stream: MediaStreamInfo): DecoderFactory | undefined =>
  [...(lifetimeOf(owner).context.runtime.root.find(DecoderRegistry)?.entries.values() ?? [])].findLast(
    ({ codec }) => codec === stream.codec,
  )?.open;

/** @internal */
export const hasRegisteredDecoder = (owner: Owner, stream: MediaStreamInfo): boolean =>
  !!registeredDecoder(owner, stream);

/** @internal */
export const isDecodable = async (owner: Owner, stream: MediaStreamInfo, config?: Uint8Array): Promise<boolean> =>
  hasRegisteredDecoder(owner, stream) || canDecode(stream, config);
