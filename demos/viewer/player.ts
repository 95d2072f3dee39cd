import { every } from 'proscenium';
import { element } from '../element.js';
import { slider, toggle } from '../fields.js';
import { menu } from './report.js';
import type { Viewer } from './viewer.js';

/** Controls for a model's clips, if it has any. */
export function player(viewer: Viewer): HTMLElement[] {
  const { animator } = viewer;
  if (!animator) return [];
  const caption = element('span');
  const scrubber = element('input', { type: 'range', min: '0', max: '1', step: 'any' });
  const pause = toggle('Paused', false, (on) => (animator.paused = on));
  const showTime = (): void => {
    caption.textContent = `${animator.time.toFixed(2)} s of ${animator.duration.toFixed(2)}`;
    scrubber.valueAsNumber = animator.time / animator.duration || 0;
  };
  scrubber.oninput = () => {
    if (!animator.paused) pause.click();
    animator.play(animator.current ?? 0, { time: scrubber.valueAsNumber * animator.duration });
  };
  showTime();
  every(viewer, 0.05, showTime);
  const names = animator.clips.map(({ name }) => name);
  return [
    menu('Clip', names, 0, (index) => animator.play(index, { fade: animator.paused ? 0 : 0.2 })),
    element('label', {}, caption, scrubber),
    slider('Speed', 1, [-2, 2, 0.25], (speed) => (animator.speed = speed)),
    pause,
    toggle('In place', false, (on) => viewer.holdInPlace(on)),
  ];
}
