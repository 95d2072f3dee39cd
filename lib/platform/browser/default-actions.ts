/** By `MouseEvent.button`, those that scroll, paste or navigate. The right button's menu is handled on its own. */
const BUTTONS: Partial<Record<number, string>> = { 1: 'MouseMiddle', 3: 'MouseBack', 4: 'MouseForward' };
/** Keys that some browser acts on with no modifier: to reload, search, go back or open a menu. */
const SHORTCUT_KEYS = /^(F\d+|Backspace|Slash|Quote|AltLeft|AltRight|ContextMenu)$/;

/** Whether the canvas is in view in an iframe that has the focus, where no element has it. */
export function hasFrameFocus(canvas: HTMLCanvasElement): boolean {
  const page = canvas.ownerDocument;
  const view = page.defaultView;
  if (!view || view.parent === view || !page.hasFocus() || page.activeElement !== page.body) return false;
  const { top, bottom } = canvas.getBoundingClientRect();
  return bottom > 0 && top < view.innerHeight;
}

/** Prevents the browser's action for a key that `isBound` says is the game's. Call it only while the game has the focus. */
export function preventShortcut(event: KeyboardEvent, isBound: (control: string) => boolean): void {
  const hasModifier = event.ctrlKey || event.metaKey || (event.altKey && !event.code.startsWith('Alt'));
  if (!hasModifier && SHORTCUT_KEYS.test(event.code) && isBound(event.code)) event.preventDefault();
}

/** Prevents the browser's action for each bound mouse button that is pressed over the game, until `signal` aborts. */
export function preventButtonActions(
  canvas: HTMLCanvasElement,
  isBound: (control: string) => boolean,
  signal: AbortSignal,
): void {
  // A browser navigates on the release, by when the press may have closed whatever had the binding.
  const kept = new Set<number>();
  let pressed: number | undefined;
  // A second button that goes down is a `pointermove`. Either comes just before its `mousedown`.
  const onPointer = ({ button }: PointerEvent): void => {
    pressed = button;
  };
  const onDown = (event: MouseEvent): void => {
    const control = BUTTONS[event.button];
    if (control && pressed === event.button && isBound(control)) kept.add(event.button);
    else kept.delete(event.button);
    prevent(event);
  };
  const prevent = (event: MouseEvent): void => {
    pressed = undefined;
    if (kept.has(event.button)) event.preventDefault();
  };
  canvas.addEventListener('pointerdown', onPointer, { signal });
  canvas.addEventListener('pointermove', onPointer, { signal });
  // On the document, since the target may be one of the accessibility elements over the canvas.
  const page = canvas.ownerDocument;
  page.addEventListener('mousedown', onDown, { signal, capture: true });
  page.addEventListener('mouseup', prevent, { signal, capture: true });
  page.addEventListener('auxclick', prevent, { signal, capture: true });
}
