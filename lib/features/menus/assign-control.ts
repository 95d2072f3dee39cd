import type { Actions } from '../input/actions.js';
import { isPadControl } from '../input/controls.js';
import type { Control } from '../input/controls.js';

/** A button's gamepad controls, or its keys and mouse buttons. */
export const controlsOn = (actions: Actions, button: string, isPad: boolean): Control[] =>
  actions.controlsOf(button).filter((control) => isPadControl(control) === isPad);

/**
 * Puts `control` in one slot of a button, and takes it from every other button. If it was the main control of a button
 * that the player can see, that button gets the replaced control in exchange. No other button gains one.
 *
 * @returns The other buttons that changed.
 */
export function assignControl(
  actions: Actions,
  { button, slot, control }: { button: string; slot: number; control: Control },
  isShown: (button: string) => boolean,
): string[] {
  const isPad = isPadControl(control);
  const own = actions.controlsOf(button);
  const old = controlsOn(actions, button, isPad).at(slot);
  if (old === control || (!old && own.includes(control))) return [];
  const swapped = own.map((each) => (each === old ? control : each === control ? old! : each));
  actions.rebind(button, old ? swapped : [...own, control]);
  // The button has only reordered its own controls, so it has none to hand on.
  if (own.includes(control)) return [];

  const others = actions.buttons.filter((other) => other !== button && actions.controlsOf(other).includes(control));
  for (const other of others) {
    const isExchange = old && isShown(other) && controlsOn(actions, other, isPad)[0] === control;
    const replacement = isExchange ? [old] : [];
    const controls = actions.controlsOf(other).flatMap((each) => (each === control ? replacement : each));
    actions.rebind(other, controls);
  }
  return others;
}
