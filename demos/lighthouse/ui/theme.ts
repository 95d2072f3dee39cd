import type { ThemeOptions } from 'proscenium';

export const COLORS = { night: '#191533', cream: '#fbeedb', amber: '#ffb054', haze: '#c9bbd9' };

export const THEME: ThemeOptions = {
  font: 'Georgia, "Noto Serif", "DejaVu Serif", serif',
  size: 17,
  radius: 5,
  gap: 10,
  text: COLORS.cream,
  muted: COLORS.haze,
  accent: COLORS.amber,
  onAccent: COLORS.night,
  focus: COLORS.cream,
  panel: 'rgb(25 21 51 / 0.92)',
  control: '#383163',
  border: '#574d8a',
};

/** Behind words that lie over the scene. */
export const PLATE = 'rgb(25 21 51 / 0.66)';
