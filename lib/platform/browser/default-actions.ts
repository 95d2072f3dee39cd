/** The buttons that scroll, paste or navigate, by `MouseEvent.button`. The context menu is handled separately. */
const BUTTONS: Partial<Record<number, string>> = { 1: 'MouseMiddle', 3: 'MouseBack', 4: 'MouseForward' };
/** Keys that some browser acts on with no modifier: to reload, search, go back or open a menu. */
const SHORTCUT_KEYS = /^(F\d+|Backspace|Slash|Quote|AltLeft|AltRight|ContextMenu)$/;

/** Returns whether the canvas is in view in a focused iframe in which no element has the focus. */
export function hasFrameFocus(canvas: HTMLCanvasElement): boolean {
  const ownerDocument = canvas.ownerDocument;
  const view = ownerDocument.defaultView;
  if (!view || view.parent === view || !ownerDocument.hasFocus() || ownerDocument.activeElement !== ownerDocument.body)
    return false;
  const { top, bottom } = canvas.getBoundingClientRect();
  return bottom > 0 && top < view.innerHeight;
}

/** Prevents the browser's default action for a bound key. Call it only while the game has the focus. */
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
  // A browser navigates on the release, and by then the press may have closed the owner of the binding.
  const boundButtons = new Set<number>();
  let pressed: number | undefined;
  // Pressing a second button fires `pointermove`, not `pointerdown`. Either event comes just before its `mousedown`.
  const onPointer = ({ button }: PointerEvent): void => {
    pressed = button;
  };
  const onDown = (event: MouseEvent): void => {
    const control = BUTTONS[event.button];
    if (control && pressed === event.button && isBound(control)) boundButtons.add(event.button);
    else boundButtons.delete(event.button);
    prevent(event);
  };
  const prevent = (event: MouseEvent): void => {
    pressed = undefined;
    if (boundButtons.has(event.button)) event.preventDefault();
  };
  canvas.addEventListener('pointerdown', onPointer, { signal });
  canvas.addEventListener('pointermove', onPointer, { signal });
  // On the document, since the target may be one of the accessibility elements over the canvas.
  const ownerDocument = canvas.ownerDocument;
  ownerDocument.addEventListener('mousedown', onDown, { signal, capture: true });
  ownerDocument.addEventListener('mouseup', prevent, { signal, capture: true });
  ownerDocument.addEventListener('auxclick', prevent, { signal, capture: true });
}
