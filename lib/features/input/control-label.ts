import type { Control } from './controls.js';
import type { DeviceInputSystem } from './device-input-system.js';

/** What a US keyboard has on the keys that are neither letters nor digits. */
// prettier-ignore
const SIGNS: Partial<Record<Control, string>> = {
  Backquote: '`', Minus: '-', Equal: '=', BracketLeft: '[', BracketRight: ']', Backslash: '\\', Semicolon: ';',
  Quote: "'", Comma: ',', Period: '.', Slash: '/',
};

/** What a player would call a control. A key that types goes by what it types on their layout, where that is known. */
export function labelOf(hub: DeviceInputSystem, control: Control): string {
  if (/^(Key|Intl)/.test(control) || control in SIGNS) {
    const known = [hub.typed.get(control), hub.keyOf(control)].find((key) => key?.length === 1);
    const capital = known?.toUpperCase();
    return (capital?.length === 1 ? capital : known) ?? SIGNS[control] ?? control.replace(/^Key/, '');
  }
  return control
    .replace(/^Pad(Up|Down|Left|Right)$/, 'D-pad $1')
    .replace(/^(L|R)(?:eft|ight)Stick(?=.)/, '$1-stick ')
    .replace(/^(Digit|Pad|Arrow)/, '')
    .replace(/^(Alt|Control|Meta|Shift|Mouse)(Left|Right|Middle)$/, '$2$1')
    .replace(/^Escape$/, 'Esc')
    .replace(/([a-z])([A-Z\d])/g, '$1 $2');
}

/** A title made from an action's name: `'move.up'` is Move up, and `'openMap'` is Open map. */
export const actionTitle = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[._-]/g, ' ')
    .toLowerCase()
    .replace(/^./, (first) => first.toUpperCase());
