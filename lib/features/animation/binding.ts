import { channelsOf } from './channel.js';
import type { Channel, KeyframeCursor } from './channel.js';
import type { Clip } from './clip.js';
import { BONE_SIZE, POSITION, ROTATION, SCALE } from './skeleton.js';
import type { Skeleton } from './skeleton.js';

const OFFSETS = { position: POSITION, rotation: ROTATION, scale: SCALE };

/** A channel, and the stretch of a pose that it writes. */
export interface Link {
  readonly channel: Channel;
  readonly bone: number;
  readonly at: number;
  readonly count: number;
}

/** A clip, matched to a skeleton's bones. Every animator of a model shares it. */
export class Binding {
  readonly links: readonly Link[];
  readonly #moving: readonly Link[];
  readonly #cursors: readonly KeyframeCursor[];
  /** Most tracks of an exported clip never change. These are the places that they write, and their values. */
  readonly #fixedAt: Int32Array;
  readonly #fixed: Float64Array;

  constructor(skeleton: Skeleton, clip: Clip) {
    this.links = channelsOf(clip).flatMap((channel) => {
      const { property } = channel.track;
      const bone = skeleton.targetOf(channel.track);
      if (bone < 0) return [];
      if (property !== 'weights')
        return { channel, bone, at: bone * BONE_SIZE + OFFSETS[property], count: channel.width };
      const count = Math.min(channel.width, skeleton.bones[bone].morphs.length);
      return { channel, bone, at: skeleton.firstWeights[bone], count };
    });
    this.#moving = this.links.filter(({ channel }) => !channel.isConstant);
    this.#cursors = [...new Set(this.#moving.map(({ channel }) => channel.cursor))];

    const pose = skeleton.rest.slice();
    const places = this.links.flatMap(({ channel, at, count }) => {
      if (!channel.isConstant) return [];
      channel.cursor.seek(Float64Array.of(Infinity));
      channel.sample(pose, at, count);
      return Array.from({ length: count }, (_, i) => at + i);
    });
    this.#fixedAt = Int32Array.from(places);
    this.#fixed = Float64Array.from(places, (at) => pose[at]);
  }

  /** Overwrites what the clip moves, as it is at `clock[0]` seconds. */
  sample(clock: Float64Array, pose: Float64Array): void {
    const fixedAt = this.#fixedAt;
    const fixed = this.#fixed;
    const cursors = this.#cursors;
    const moving = this.#moving;
    for (let i = 0; i < fixedAt.length; i++) pose[fixedAt[i]] = fixed[i];
    for (let i = 0; i < cursors.length; i++) cursors[i].seek(clock);
    for (let i = 0; i < moving.length; i++) moving[i].channel.sample(pose, moving[i].at, moving[i].count);
  }
}

const bindings = /* @__PURE__ */ new WeakMap<Skeleton, WeakMap<Clip, Binding>>();

export function bind(skeleton: Skeleton, clip: Clip): Binding {
  let byClip = bindings.get(skeleton);
  if (!byClip) bindings.set(skeleton, (byClip = new WeakMap()));
  let binding = byClip.get(clip);
  if (!binding) byClip.set(clip, (binding = new Binding(skeleton, clip)));
  return binding;
}
