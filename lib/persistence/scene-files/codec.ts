import type { SceneNodeOptions } from '../../scene/scene-node.js';
import type { Owner } from '../../engine/owner.js';
import type { Reader } from './reader.js';
import type { Writer } from './writer.js';

/** How one class of component goes into a scene file, and comes out. */
export interface Codec {
  /** What the file calls it. It never changes. */
  readonly type: string;
  matches(thing: Owner): boolean;
  write(thing: Owner, writer: Writer): object;
  /** `node` is the pose and the looks of one that is a node. */
  read(record: object, reader: Reader, node: SceneNodeOptions): Owner;
}

/** What `write` returns is the type of what `read` is given. */
export function codec<T extends Owner, Record extends object>(
  type: string,
  Class: abstract new (...parameters: never) => T,
  write: (thing: T, writer: Writer) => Record,
  read: (record: Record, reader: Reader, node: SceneNodeOptions) => T,
): Codec {
  return { type, matches: (thing) => thing instanceof Class, write, read };
}
