import { channelsOf } from './channel.js';
import type { Channel, KeyframeCursor } from './channel.js';
import type { Clip } from './clip.js';
import { BONE_SIZE, POSITION, ROTATION, SCALE } from './skeleton.js';
import type { Skeleton } from './skeleton.js';

const OFFSETS = { position: POSITION, rotation: ROTATION, scale: SCALE };

/** A channel, and the range of a pose that it writes. */
export interface BoundChannel {
  readonly channel: Channel;
  readonly bone: number;
  readonly at: number;
  readonly count: number;
}

/** A clip bound to a skeleton's bones. All animators of a model share the binding. */
export class Binding {
  readonly channels: readonly BoundChannel[];
  readonly #animated: readonly BoundChannel[];
  readonly #cursors: readonly KeyframeCursor[];
  /** Most tracks of an exported clip are constant. These are their offsets in the pose, and their values. */
  readonly #constantOffsets: Int32Array;
  readonly #constantValues: Float64Array;

  constructor(skeleton: Skeleton, clip: Clip) {
    this.channels = channelsOf(clip).flatMap((channel) => {
      const { property } = channel.track;
      const bone = skeleton.targetOf(channel.track);
      if (bone < 0) return [];
      if (property !== 'weights')
        return { channel, bone, at: bone * BONE_SIZE + OFFSETS[property], count: channel.width };
      const count = Math.min(channel.width, skeleton.bones[bone].morphs.length);
      return { channel, bone, at: skeleton.firstWeights[bone], count };
    });
    this.#animated = this.channels.filter(({ channel }) => !channel.isConstant);
    this.#cursors = [...new Set(this.#animated.map(({ channel }) => channel.cursor))];

    const pose = skeleton.rest.slice();
    const offsets = this.channels.flatMap(({ channel, at, count }) => {
      if (!channel.isConstant) return [];
      channel.cursor.seek(Float64Array.of(Infinity));
      channel.sample(pose, at, count);
      return Array.from({ length: count }, (_, i) => at + i);
    });
    this.#constantOffsets = Int32Array.from(offsets);
    this.#constantValues = Float64Array.from(offsets, (at) => pose[at]);
  }

  /** Overwrites the properties that the clip animates with their values at `clock[0]` seconds. */
  sample(clock: Float64Array, pose: Float64Array): void {
    const constantOffsets = this.#constantOffsets;
    const constantValues = this.#constantValues;
    const cursors = this.#cursors;
    const animated = this.#animated;
    for (let i = 0; i < constantOffsets.length; i++) pose[constantOffsets[i]] = constantValues[i];
    for (let i = 0; i < cursors.length; i++) cursors[i].seek(clock);
    for (let i = 0; i < animated.length; i++) animated[i].channel.sample(pose, animated[i].at, animated[i].count);
  }
}

const bindings = /* @__PURE__ */ new WeakMap<Skeleton, WeakMap<Clip, Binding>>();

export function bind(skeleton: Skeleton, clip: Clip): Binding {
  let byClip = bindings.get(skeleton);
  if (!byClip) {
    byClip = new WeakMap();
    bindings.set(skeleton, byClip);
  }
  let binding = byClip.get(clip);
  if (!binding) {
    binding = new Binding(skeleton, clip);
    byClip.set(clip, binding);
  }
  return binding;
}
