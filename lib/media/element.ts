import { badArgument, ProsceniumError, formatValue } from '../core/errors.js';
import { END, LIFETIME } from '../core/lifetime.js';
import { Component, usedAfterEnd } from '../engine/component.js';
import type { Owner } from '../engine/owner.js';
import type { ByteSource } from '../formats/media/byte-source.js';
import type { StreamReader, Run, Timed } from './stream-reader.js';
import { agree, describeFormat } from './format.js';
import type { MediaFormat } from './format.js';

/** @internal */
export const OPEN = /* @__PURE__ */ Symbol('open');
/** @internal */
export const BYTES = /* @__PURE__ */ Symbol('bytes');
/** @internal */
export const RESET = /* @__PURE__ */ Symbol('reset');
/** @internal */
export const PULL = /* @__PURE__ */ Symbol('pull');

/** What every element of a pipeline takes. */
export interface MediaElementOptions {
  /** For messages, and for `pipeline.get`. */
  name?: string;
}

/** @internal */
export const later = (task: () => void): void => void Promise.resolve().then(task);

/** @internal */
export const titleOf = ({ name, constructor }: MediaElement): string =>
  name ? `${constructor.name} ${formatValue(name)}` : constructor.name;

function mismatch(from: MediaElement, given: readonly MediaFormat[], to: MediaElement): ProsceniumError {
  const gives = given.map(describeFormat).join(' or ') || 'nothing';
  const takes = to.takes ? describeFormat(to.takes) : 'nothing';
  const needs = `encoded-${to.takes?.type}`;
  const advice = given.some(({ type }) => type === needs)
    ? ' Put a Decoder between them.'
    : given[0]?.type === 'bytes' && to.takes
      ? ' Put a Demuxer between them.'
      : '';
  const problem = `${titleOf(from)} gives ${gives}, but ${titleOf(to)} takes ${takes}.`;
  return new ProsceniumError('bad-argument', `${problem}${advice}`);
}

/** A part of a pipeline: a source, a sink, or something between the two. */
export abstract class MediaElement extends Component {
  readonly name: string;
  /** A source takes nothing, and a sink gives nothing. Each thing that is given can go to one element. */
  readonly takes: MediaFormat | undefined;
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

  get upstream(): MediaElement | undefined {
    return this.#upstream;
  }

  get downstream(): MediaElement[] {
    return [...this.#downstream];
  }

  /** Feeds another element, even while playing, and returns that one. It throws unless their formats agree. */
  link<Next extends MediaElement>(next: Next): Next {
    if (!(next instanceof MediaElement)) throw badArgument('What to link to', 'an element of a pipeline', next);
    for (const each of [this, next]) if (!each[LIFETIME].alive) throw usedAfterEnd(each);
    const { takes } = next;
    if (!takes || !this.gives.some((format) => agree(format, takes))) throw mismatch(this, this.gives, next);
    const rival = this.downstream.find((each) => each.takes?.type === takes.type);
    const [from, to] = rival ? [this, rival] : [next.#upstream, next];
    if (from) throw new ProsceniumError('busy', `${titleOf(from)} already feeds ${titleOf(to)}. Unlink them first.`);
    this.#downstream.add(next);
    next.#upstream = this;
    later(() => next[RESET]());
    return next;
  }

  /** Stops feeding one element, or all of them. */
  unlink(next?: MediaElement): this {
    for (const each of this.#downstream) {
      if (each !== (next ?? each)) continue;
      this.#downstream.delete(each);
      each.#upstream = undefined;
      later(() => each[RESET]());
    }
    return this;
  }

  /** @internal The stream that it gives of a type, if it has one just now. */
  [OPEN]?(type: MediaFormat['type'], run: Run): Promise<StreamReader | undefined>;

  /** @internal */
  [BYTES]?(run: Run): Promise<{ bytes: ByteSource; name: string; live?: boolean; latency?: number }>;

  /** @internal Opens what feeds it. Only now is all of the format known. */
  async [PULL]<Item extends Timed>(run: Run): Promise<StreamReader<Item> | undefined> {
    const from = this.#upstream;
    const feed = await from?.[OPEN]?.(this.takes!.type, run);
    if (feed && !agree(feed.format, this.takes!)) throw mismatch(from!, [feed.format], this);
    return feed as StreamReader<Item> | undefined;
  }

  /** @internal What feeds it has changed, so that whatever is below must be opened again. */
  [RESET](): void {
    for (const each of this.#downstream) each[RESET]();
  }

  [END](): void {
    this.#upstream?.unlink(this);
    this.unlink();
  }
}
