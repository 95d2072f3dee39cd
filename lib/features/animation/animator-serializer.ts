import type { Serializer } from '../../engine/protocols/serialize.js';
import type { Animator } from './animator.js';

interface SavedAnimator {
  /** The playing clip's name, or its index if it has none. It is null if nothing plays, and undefined for a blend tree. */
  clip: string | number | null | undefined;
  loop: boolean;
  time: number;
  speed: number;
  paused: boolean;
  parameters: Record<string, number>;
}

function currentClipOf({ current, clips }: Animator): SavedAnimator['clip'] {
  if (!current) return null;
  const index = clips.findIndex((clip) => clip === current);
  return index < 0 ? undefined : clips[index].name || index;
}

/** The game must start a blend tree again itself. Its parameters and its time are restored. */
export const animatorSerializer: Serializer<Animator, SavedAnimator> = {
  save(animator) {
    const { loop, time, rate, paused, parameters } = animator;
    return { clip: currentClipOf(animator), loop, time, speed: rate, paused, parameters: { ...parameters } };
  },
  restore(animator, { clip, loop, time, speed, paused, parameters }) {
    for (const name of Object.keys(animator.parameters))
      if (Object.hasOwn(parameters, name)) animator.parameters[name] = parameters[name];
    if (clip === null) animator.stop();
    else if (clip !== undefined) animator.play(clip, { loop });
    animator.time = time;
    animator.rate = speed;
    animator.paused = paused;
  },
};
