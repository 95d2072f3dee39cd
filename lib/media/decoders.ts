import { callable } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { Component } from '../engine/component.js';
import { lifetimeOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { MediaStreamInfo } from '../formats/media/media-info.js';
import { canDecode } from '../platform/browser/can-decode.js';
import type { DecoderSetup, MediaDecoder } from '../platform/decoder-port.js';

/** Makes a decoder for one stream. It may load whatever it needs first. */
export type DecoderFactory = (setup: DecoderSetup) => MediaDecoder | Promise<MediaDecoder>;

/** An engine's own decoders, oldest first. */
class Registry {
  readonly entries = new Map<Component, { codec: string; open: DecoderFactory }>();
}

const registryOf = (owner: Owner): Registry => lifetimeOf(owner).context.runtime.root.use(Registry);

class Registration extends Component {
  [END](): void {
    registryOf(this).entries.delete(this);
  }
}

/**
 * Adds a decoder to the owner's engine, for as long as the owner lasts. It is used ahead of the browser's. `codec` is a
 * name as `discover` gives it.
 *
 * @example registerDecoder(engine, 'ac3', async (setup) => (await import('./ac3.js')).open(setup));
 */
export function registerDecoder(owner: Owner, codec: string, open: DecoderFactory): Component {
  if (typeof codec !== 'string' || codec === '') throw badArgument("A decoder's codec", 'a name such as "ac3"', codec);
  callable('What opens a decoder', open);
  const registration = new Registration(owner);
  if (registration[LIFETIME].alive) registryOf(owner).entries.set(registration, { codec, open });
  return registration;
}

/** @internal */
export const ownDecoder = (owner: Owner, stream: MediaStreamInfo): DecoderFactory | undefined =>
  [...(lifetimeOf(owner).context.runtime.root.find(Registry)?.entries.values() ?? [])].findLast(
    ({ codec }) => codec === stream.codec,
  )?.open;

/** @internal */
export const hasOwnDecoder = (owner: Owner, stream: MediaStreamInfo): boolean => !!ownDecoder(owner, stream);

/** @internal */
export const isDecodable = async (owner: Owner, stream: MediaStreamInfo, config?: Uint8Array): Promise<boolean> =>
  hasOwnDecoder(owner, stream) || canDecode(stream, config);
