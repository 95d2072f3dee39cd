import type { Control } from './controls.js';
import type { DeviceInputSystem } from './device-input-system.js';

/** The labels of the punctuation keys on a US keyboard. */
// prettier-ignore
const PUNCTUATION: Partial<Record<Control, string>> = {
  Backquote: '`', Minus: '-', Equal: '=', BracketLeft: '[', BracketRight: ']', Backslash: '\\', Semicolon: ';',
  Quote: "'", Comma: ',', Period: '.', Slash: '/',
};

/** Returns a control's display name. A character key is named after the player's keyboard layout, if it is known. */
export function labelOf(deviceInput: DeviceInputSystem, control: Control): string {
  if (/^(Key|Intl)/.test(control) || control in PUNCTUATION) {
    const known = [deviceInput.typed.get(control), deviceInput.keyOf(control)].find((key) => key?.length === 1);
    const capital = known?.toUpperCase();
    return (capital?.length === 1 ? capital : known) ?? PUNCTUATION[control] ?? control.replace(/^Key/, '');
  }
  return control
    .replace(/^Pad(Up|Down|Left|Right)$/, 'D-pad $1')
    .replace(/^(L|R)(?:eft|ight)Stick(?=.)/, '$1-stick ')
    .replace(/^(Digit|Pad|Arrow)/, '')
    .replace(/^(Alt|Control|Meta|Shift|Mouse)(Left|Right|Middle)$/, '$2$1')
    .replace(/^Escape$/, 'Esc')
    .replace(/([a-z])([A-Z\d])/g, '$1 $2');
}

/** Returns a title for an action name: `'move.up'` becomes "Move up", and `'openMap'` becomes "Open map". */
export const actionTitle = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[._-]/g, ' ')
    .toLowerCase()
    .replace(/^./, (first) => first.toUpperCase());
