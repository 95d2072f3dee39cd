import { Choice, every, Slider, Toggle } from 'proscenium';
import type { Owner } from 'proscenium';
import type { Viewer } from './viewer.js';

/** A choice among names, by their places. A file's names can be empty, alike, or of any length. */
export function addMenu(
  panel: Owner,
  label: string,
  names: readonly string[],
  value: number,
  onChange: (index: number) => void,
): void {
  const format = (i: number): string =>
    names[i].length > 40 ? `…${names[i].slice(-39)}` : names[i] || `Number ${i + 1}`;
  new Choice(panel, { label, options: [...names.keys()], value, format, onChange });
}

/** Controls for a model's clips, if it has any. */
export function addPlayer(panel: Owner, viewer: Viewer): void {
  const { animator } = viewer;
  if (!animator) return;
  const names = animator.clips.map(({ name }) => name);
  addMenu(panel, 'Clip', names, 0, (index) => animator.play(index, { fade: animator.paused ? 0 : 0.2 }));
  const scrubber = new Slider(panel, {
    label: 'Time',
    step: 0.01,
    format: (share) => `${(share * animator.duration).toFixed(2)} s of ${animator.duration.toFixed(2)}`,
    onChange: (share) => {
      animator.paused = true;
      pause.value = true;
      animator.play(animator.current ?? 0, { time: share * animator.duration });
    },
  });
  every(viewer, 0.05, () => (scrubber.value = Math.min(1, animator.time / animator.duration || 0)));
  new Slider(panel, {
    label: 'Speed',
    value: 1,
    min: -2,
    max: 2,
    step: 0.25,
    onChange: (speed) => (animator.rate = speed),
  });
  const pause = new Toggle(panel, { label: 'Paused', onChange: (on) => (animator.paused = on) });
  new Toggle(panel, { label: 'In place', onChange: (on) => viewer.holdInPlace(on) });
}
