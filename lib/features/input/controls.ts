import { ProsceniumError, formatValue } from '../../core/errors.js';
import { suggest } from '../../core/suggest.js';
import { KEY_CODES } from '../../engine/input/key-codes.js';
import type { KeyCode } from '../../engine/input/key-codes.js';

/** Indexed by `MouseEvent.button`. */
export const MOUSE_BUTTONS: readonly MouseButton[] = [
  'MouseLeft',
  'MouseMiddle',
  'MouseRight',
  'MouseBack',
  'MouseForward',
];

/** In the order of the W3C standard gamepad, named as on an Xbox gamepad: A is the bottom face button. */
// prettier-ignore
export const PAD_BUTTONS: readonly PadButton[] = [
  'PadA', 'PadB', 'PadX', 'PadY', 'PadLB', 'PadRB', 'PadLT', 'PadRT', 'PadBack', 'PadStart',
  'PadLeftStick', 'PadRightStick', 'PadUp', 'PadDown', 'PadLeft', 'PadRight', 'PadHome',
];

/** The negative and positive half of each axis, also in the W3C order. */
// prettier-ignore
export const STICK_HALVES: readonly PadControl[] = [
  'LeftStickLeft', 'LeftStickRight', 'LeftStickUp', 'LeftStickDown',
  'RightStickLeft', 'RightStickRight', 'RightStickUp', 'RightStickDown',
];

/** The name of a mouse button, for binding to an action. A touch does not count as a mouse button. */
export type MouseButton = 'MouseLeft' | 'MouseMiddle' | 'MouseRight' | 'MouseBack' | 'MouseForward';
/** A gamepad button, named after its position on an Xbox gamepad. `'PadLeftStick'` is a click of the stick. */
export type PadButton =
  | 'PadA'
  | 'PadB'
  | 'PadX'
  | 'PadY'
  | 'PadLB'
  | 'PadRB'
  | 'PadLT'
  | 'PadRT'
  | 'PadBack'
  | 'PadStart'
  | 'PadLeftStick'
  | 'PadRightStick'
  | 'PadUp'
  | 'PadDown'
  | 'PadLeft'
  | 'PadRight'
  | 'PadHome';
/** A gamepad button, or one direction of an analog stick, such as `'LeftStickUp'`. */
export type PadControl = PadButton | `${'Left' | 'Right'}Stick${'Left' | 'Right' | 'Up' | 'Down'}`;

/**
 * A key, mouse button, wheel direction or gamepad control that an action can be bound to. Each has a value from 0 to 1,
 * and is down at 0.5 or above.
 */
export type Control = KeyCode | MouseButton | 'WheelUp' | 'WheelDown' | PadControl;

export const isPadControl = (control: string): control is PadControl => /^Pad|^(Left|Right)Stick/.test(control);

const nonKeyControls = (): string[] => [...MOUSE_BUTTONS, 'WheelUp', 'WheelDown', ...PAD_BUTTONS, ...STICK_HALVES];

export const isControl = (name: string): name is Control => KEY_CODES.has(name) || nonKeyControls().includes(name);

export function checkControl(control: Control): Control {
  if (isControl(control)) return control;
  const choices = suggest(String(control).replace(/^[a-z]$/i, 'Key$&'), [...KEY_CODES, ...nonKeyControls()]);
  throw new ProsceniumError('unknown-name', `No key or button is named ${formatValue(control)}. ${choices}`);
}
