import type { Actions } from '../input/actions.js';
import { isPadControl } from '../input/controls.js';
import type { Control } from '../input/controls.js';

/** Returns a button's gamepad controls, or its keys and mouse buttons. */
export const controlsOn = (actions: Actions, button: string, isPad: boolean): Control[] =>
  actions.controlsOf(button).filter((control) => isPadControl(control) === isPad);

/**
 * Binds `control` to one slot of a button, and unbinds it from every other button. If it was the primary control of a
 * button shown in the menu, that button gets the replaced control in exchange. No other button gains a control.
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
  const swapped = own.map((each) => {
    if (each === old) return control;
    return each === control ? old! : each;
  });
  actions.rebind(button, old ? swapped : [...own, control]);
  // The button has only reordered its own controls, so no other button changes.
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
