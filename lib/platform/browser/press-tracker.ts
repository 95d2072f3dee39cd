import { CLICK_SLOP } from '../platform.js';

/** A click within this many milliseconds of a release belongs to it. No click follows a drag or a long press. */
const CLICK_WINDOW = 2000;

/** The last press of a finger or a pen on a text field, for as long as it may be a tap. */
interface FieldPress {
  readonly field: HTMLElement;
  readonly top: string;
  readonly x: number;
  readonly y: number;
}

/**
 * Links mouse events to the pointer press that caused them. After a touch, a browser sends `mousedown` and `click` to
 * whichever element is under the finger by then, which need not be the one that was touched.
 */
export class PressTracker {
  /** When the last press ended. It is reset when its click arrives. */
  #releaseTime = -Infinity;
  /** Whether that release was of a touch, and no press has begun since. */
  #isTouch = false;
  #fieldPress: FieldPress | undefined;

  /** The accessibility elements forward their pointer events to the canvas, so it receives every press. */
  constructor(canvas: HTMLCanvasElement, signal: AbortSignal) {
    const onDown = (): void => {
      this.#isTouch = false;
      this.#fieldPress = undefined;
    };
    const onMove = ({ clientX, clientY }: PointerEvent): void => {
      const press = this.#fieldPress;
      if (press && Math.max(Math.abs(clientX - press.x), Math.abs(clientY - press.y)) > CLICK_SLOP)
        this.#fieldPress = undefined;
    };
    const onUp = ({ timeStamp, pointerType }: PointerEvent): void => {
      this.#isTouch = pointerType === 'touch' || pointerType === 'pen';
      this.#releaseTime = timeStamp;
    };
    canvas.addEventListener('pointerdown', onDown, { signal });
    canvas.addEventListener('pointermove', onMove, { signal });
    canvas.addEventListener('pointerup', onUp, { signal });
    canvas.addEventListener('click', (event) => this.takeClick(event), { signal });
  }

  /** Call it after the press has been forwarded to the canvas. */
  pressField(field: HTMLElement, { clientX, clientY }: PointerEvent): void {
    this.#fieldPress = { field, top: field.style.top, x: clientX, y: clientY };
  }

  /** Whether a `mousedown` may focus a field: not after a touch that began elsewhere, swiped, or stopped a scroll. */
  mayFocus(field: HTMLElement, event: MouseEvent): boolean {
    if (!this.#isTouch || !this.#followsRelease(event)) return true;
    return this.#fieldPress?.field === field && this.#fieldPress.top === field.style.top;
  }

  /** Whether a click ends a press that the game has seen. Other clicks come from assistive technology or a script. */
  takeClick(event: MouseEvent): boolean {
    if (event.detail === 0 || !this.#followsRelease(event)) return false;
    this.#releaseTime = -Infinity;
    return true;
  }

  #followsRelease({ timeStamp }: MouseEvent): boolean {
    return timeStamp - this.#releaseTime < CLICK_WINDOW;
  }
}
