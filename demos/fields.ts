import { Quality } from 'proscenium';
import type { Engine, QualityPreset } from 'proscenium';
import { element } from './element.js';

// HTML controls for a demo's panel.

export function toggle(label: string, checked: boolean, onChange: (checked: boolean) => void): HTMLElement {
  const input = element('input', { type: 'checkbox', checked, onchange: () => onChange(input.checked) });
  return element('label', { className: 'check' }, input, label);
}

export function choice<T extends string>(
  label: string,
  options: readonly T[],
  onChange: (option: T) => void,
): HTMLElement {
  const items = options.map((option) => element('option', {}, option));
  const select = element('select', { onchange: () => onChange(options[select.selectedIndex]) }, ...items);
  return element('label', {}, element('span', {}, label), select);
}

export function slider(
  label: string,
  value: number,
  [min, max, step]: number[],
  onChange: (value: number) => void,
): HTMLElement {
  const caption = element('span', {}, `${label}: ${value}`);
  const input = element('input', { type: 'range', min: `${min}`, max: `${max}`, step: `${step}` });
  input.valueAsNumber = value;
  input.oninput = () => {
    caption.textContent = `${label}: ${input.value}`;
    onChange(input.valueAsNumber);
  };
  return element('label', {}, caption, input);
}

export function qualityChoice(engine: Engine): HTMLElement {
  const quality = engine.use(Quality).set('high');
  return choice<QualityPreset>('Quality', ['high', 'low', 'medium', 'ultra'], (preset) => quality.set(preset));
}
