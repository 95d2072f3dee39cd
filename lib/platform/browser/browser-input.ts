import { hasFrameFocus } from './default-actions.js';
import type { RawInput } from '../platform.js';

const SCROLL_KEYS = /^(Arrow|Space$|Page|Home$|End$)/;
/** Pixels in a wheel step, by `WheelEvent.deltaMode`: pixel, line, page. */
const WHEEL_UNITS = [1, 16, 400];

/** Whether a key press is meant for something else on the page. */
function belongsToPage(event: KeyboardEvent, canvas: HTMLCanvasElement): boolean {
  const target = event.composedPath()[0] as Partial<HTMLElement>;
  if (target === canvas) return false;
  if (target.isContentEditable || target.matches?.('input,textarea,select,canvas')) return true;
  return /^(Space|Enter|NumpadEnter)$/.test(event.code) && target.matches?.('button,a[href],summary') === true;
}

/** Keys and the wheel always reach the game, but page scrolling is prevented only while the game has the focus. */
const hasFocus = (canvas: HTMLCanvasElement): boolean => canvas.matches(':focus') || hasFrameFocus(canvas);

function listenToKeys(canvas: HTMLCanvasElement, sink: (event: RawInput) => void, signal: AbortSignal): void {
  const view = canvas.ownerDocument.defaultView ?? window;
  const held = new Set<string>();
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!event.code || belongsToPage(event, canvas)) return;
    const isForCanvas = event.composedPath()[0] === canvas || hasFocus(canvas);
    if (SCROLL_KEYS.test(event.code) && !event.altKey && isForCanvas) event.preventDefault();
    held.add(event.code);
    if (!event.repeat) sink({ type: 'keydown', code: event.code, key: event.key });
  };
  const onKeyUp = ({ code }: KeyboardEvent): void => {
    if (!code) return; // Autofill sends key events with no code.
    // macOS sends no keyup for a key released while Meta is down.
    for (const released of code.startsWith('Meta') ? [code, ...held] : [code]) {
      held.delete(released);
      sink({ type: 'keyup', code: released });
    }
  };
  view.addEventListener('keydown', onKeyDown, { signal });
  // In the capture phase, so that no handler of the page's can hide a release.
  view.addEventListener('keyup', onKeyUp, { signal, capture: true });
  view.addEventListener('blur', () => sink({ type: 'blur' }), { signal });
}

function listenToPointer(canvas: HTMLCanvasElement, sink: (event: RawInput) => void, signal: AbortSignal): void {
  const locate = (event: PointerEvent): { x: number; y: number } => {
    // The box includes any CSS transform, and the offset size does not.
    const box = canvas.getBoundingClientRect();
    return {
      x: (event.clientX - box.left) * (canvas.offsetWidth / box.width || 1) - canvas.clientLeft,
      y: (event.clientY - box.top) * (canvas.offsetHeight / box.height || 1) - canvas.clientTop,
    };
  };
  const on = (type: 'pointerdown' | 'pointerup' | 'pointermove' | 'pointercancel'): void => {
    const listener = (event: PointerEvent): void => {
      // A locked pointer cannot be captured.
      if (event.isTrusted && type === 'pointerdown' && !document.pointerLockElement)
        canvas.setPointerCapture(event.pointerId);
      const finger = event.pointerType === 'touch' ? event.pointerId : undefined;
      sink({ type, ...locate(event), button: event.button, finger });
    };
    canvas.addEventListener(type, listener, { signal });
  };
  for (const type of ['pointerdown', 'pointerup', 'pointermove', 'pointercancel'] as const) on(type);

  const onWheel = (event: WheelEvent): void => {
    if (hasFocus(canvas)) event.preventDefault();
    sink({ type: 'wheel', delta: event.deltaY * WHEEL_UNITS[event.deltaMode] });
  };
  canvas.addEventListener('wheel', onWheel, { signal, passive: false });
  // The context menu swallows the release of the button that opened it.
  canvas.addEventListener('contextmenu', () => sink({ type: 'pointercancel' }), { signal });
}

/** Turns DOM events into raw input until `signal` aborts. */
export function listenToBrowser(canvas: HTMLCanvasElement, sink: (event: RawInput) => void, signal: AbortSignal): void {
  listenToKeys(canvas, sink, signal);
  listenToPointer(canvas, sink, signal);
}
