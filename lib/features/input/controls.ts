import { ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { KEY_CODES } from '../../engine/input/key-codes.js';
import type { KeyCode } from '../../engine/input/key-codes.js';

/** Indexed by `MouseEvent.button`. */
export const MOUSE_BUTTONS = ['MouseLeft', 'MouseMiddle', 'MouseRight', 'MouseBack', 'MouseForward'] as const;

/** In the order of the W3C standard gamepad, named as on an Xbox gamepad: A is the bottom face button. */
// prettier-ignore
export const PAD_BUTTONS = [
  'PadA', 'PadB', 'PadX', 'PadY', 'PadLB', 'PadRB', 'PadLT', 'PadRT', 'PadBack', 'PadStart',
  'PadLeftStick', 'PadRightStick', 'PadUp', 'PadDown', 'PadLeft', 'PadRight', 'PadHome',
] as const;

/** The negative and positive half of each axis, also in the W3C order. */
// prettier-ignore
export const STICK_HALVES = [
  'LeftStickLeft', 'LeftStickRight', 'LeftStickUp', 'LeftStickDown',
  'RightStickLeft', 'RightStickRight', 'RightStickUp', 'RightStickDown',
] as const;

/** A mouse button, as a control. */
export type MouseButton = (typeof MOUSE_BUTTONS)[number];
/** A gamepad button, named after its position on an Xbox gamepad. */
export type PadButton = (typeof PAD_BUTTONS)[number];
export type PadControl = PadButton | (typeof STICK_HALVES)[number];

/** Anything that an action can be bound to. Each has a value from 0 to 1, and is down at 0.5 or above. */
export type Control = KeyCode | MouseButton | 'WheelUp' | 'WheelDown' | PadControl;

export const isPadControl = (control: string): control is PadControl => /^Pad|^(Left|Right)Stick/.test(control);

const nonKeyControls = (): string[] => [...MOUSE_BUTTONS, 'WheelUp', 'WheelDown', ...PAD_BUTTONS, ...STICK_HALVES];

export const isControl = (name: string): name is Control => KEY_CODES.has(name) || nonKeyControls().includes(name);

export function checkControl(control: Control): Control {
  if (isControl(control)) return control;
  const choices = suggest(String(control).replace(/^[a-z]$/i, 'Key$&'), [...KEY_CODES, ...nonKeyControls()]);
  throw new ProsceniumError('unknown-name', `No key or button is named ${formatValue(control)}. ${choices}`);
}
