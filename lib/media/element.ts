import { badArgument, ProsceniumError, formatValue } from '../core/errors.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { Component, destroyedError } from '../engine/component.js';
import type { Owner } from '../engine/owner.js';
import type { ByteSource } from '../formats/media/byte-source.js';
import type { StreamReader, PlaybackSession, Timed } from './stream-reader.js';
import { formatsMatch, describeFormat } from './format.js';
import type { MediaFormat } from './format.js';

/** @internal */
export const OPEN = /* @__PURE__ */ Symbol('open');
/** @internal */
export const BYTES = /* @__PURE__ */ Symbol('bytes');
/** @internal */
export const RESET = /* @__PURE__ */ Symbol('reset');
/** @internal */
export const PULL = /* @__PURE__ */ Symbol('pull');

/** The options that all pipeline elements share. */
export interface MediaElementOptions {
  /** The element's name, for `pipeline.get` and for error messages. If omitted, the element has no name. */
  name?: string;
}

export const MEDIA_ELEMENT_OPTIONS = ['name'] as const;

/** @internal Runs a task in a microtask. */
export function defer(task: () => void): void {
  void Promise.resolve().then(task);
}

/** @internal */
export const titleOf = ({ name, constructor }: MediaElement): string =>
  name ? `${constructor.name} ${formatValue(name)}` : constructor.name;

function mismatch(from: MediaElement, given: readonly MediaFormat[], to: MediaElement): ProsceniumError {
  const gives = given.map(describeFormat).join(' or ') || 'nothing';
  const takes = to.takes ? describeFormat(to.takes) : 'nothing';
  const needs = `encoded-${to.takes?.type}`;
  let advice = '';
  if (given.some(({ type }) => type === needs)) advice = ' Put a Decoder between them.';
  else if (given[0]?.type === 'bytes' && to.takes) advice = ' Put a Demuxer between them.';
  const problem = `${titleOf(from)} outputs ${gives}, but ${titleOf(to)} accepts ${takes}.`;
  return new ProsceniumError('bad-argument', `${problem}${advice}`);
}

/** The base class of the elements of a media pipeline: sources, demuxers, decoders and sinks. */
export abstract class MediaElement extends Component {
  /** The name by which `pipeline.get` finds the element, or `''` if it has none. */
  readonly name: string;
  /** The format of the element's input. It is `undefined` for a source. */
  readonly takes: MediaFormat | undefined;
  /** The formats of the element's outputs. The list is empty for a sink. Each output can be linked to one element. */
  readonly gives: readonly MediaFormat[];
  #upstream: MediaElement | undefined;
  readonly #downstream = new Set<MediaElement>();

  /** @internal */
  constructor(owner: Owner, { name = '' }: MediaElementOptions, takes: MediaFormat | undefined, gives: MediaFormat[]) {
    if (typeof name !== 'string') throw badArgument("An element's name", 'a string', name);
    super(owner);
    this.name = name;
    this.takes = takes;
    this.gives = gives;
  }

  /** The element that is linked to this element's input, if there is one. */
  get upstream(): MediaElement | undefined {
    return this.#upstream;
  }

  /** The elements that this element's outputs are linked to, as a new array. */
  get downstream(): MediaElement[] {
    return [...this.#downstream];
  }

  /**
   * Links the matching output of this element to the input of another element. It also works while playing. Fields that
   * only the file can tell, such as a sample rate, are checked when the pipeline opens the file.
   *
   * @param next - The element that receives the data.
   * @returns `next`, so that calls can be chained.
   * @throws {@link ProsceniumError} `bad-argument` if the formats do not match, `busy` if the output or the input is
   *   already linked, or `destroyed` if either element has been destroyed.
   */
  link<Next extends MediaElement>(next: Next): Next {
    if (!(next instanceof MediaElement)) throw badArgument('The argument of link()', 'an element of a pipeline', next);
    for (const each of [this, next]) if (!each[LIFETIME].alive) throw destroyedError(each);
    const { takes } = next;
    if (!takes || !this.gives.some((format) => formatsMatch(format, takes))) throw mismatch(this, this.gives, next);
    const existing = this.downstream.find((each) => each.takes?.type === takes.type);
    const from = existing ? this : next.#upstream;
    const to = existing ?? next;
    if (from)
      throw new ProsceniumError('busy', `${titleOf(from)} is already linked to ${titleOf(to)}. Unlink them first.`);
    this.#downstream.add(next);
    next.#upstream = this;
    defer(() => next[RESET]());
    return next;
  }

  /**
   * Removes the link to a downstream element. It also works while playing.
   *
   * @param next - The element to unlink. If omitted, all downstream elements are unlinked.
   * @returns This element.
   */
  unlink(next?: MediaElement): this {
    for (const each of this.#downstream) {
      if (each !== (next ?? each)) continue;
      this.#downstream.delete(each);
      each.#upstream = undefined;
      defer(() => each[RESET]());
    }
    return this;
  }

  /** @internal Opens the output stream of a type, if the element currently has one. */
  [OPEN]?(type: MediaFormat['type'], session: PlaybackSession): Promise<StreamReader | undefined>;

  /** @internal */
  [BYTES]?(session: PlaybackSession): Promise<{ bytes: ByteSource; name: string; live?: boolean; latency?: number }>;

  /** @internal Opens the upstream element's stream. The full format is known, and checked, only at this point. */
  async [PULL]<Item extends Timed>(session: PlaybackSession): Promise<StreamReader<Item> | undefined> {
    const from = this.#upstream;
    const reader = await from?.[OPEN]?.(this.takes!.type, session);
    if (reader && !formatsMatch(reader.format, this.takes!)) throw mismatch(from!, [reader.format], this);
    return reader as StreamReader<Item> | undefined;
  }

  /** @internal Called when the element's input has changed, so that everything downstream is opened again. */
  [RESET](): void {
    for (const each of this.#downstream) each[RESET]();
  }

  [END](): void {
    this.#upstream?.unlink(this);
    this.unlink();
  }
}
