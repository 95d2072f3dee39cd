import { hasFrameFocus, preventButtonActions, preventShortcut } from './default-actions.js';
import type { DevicesPort, PadReading } from '../devices-port.js';
import { isInAccessibilityTree } from './aria-element.js';
import type { RawInput } from '../platform.js';

/** Only Chromium has this. */
interface LayoutSource {
  keyboard?: { getLayoutMap?(): Promise<ReadonlyMap<string, string>> };
}

/** The bit of `buttons` for each `button`. */
const BUTTON_BITS = [1, 4, 2, 8, 16];
const NO_PADS: readonly PadReading[] = [];
const FULL_SCREEN_STYLE = { position: 'fixed', inset: '0', width: '100%', height: '100%' };

/** Gamepads, the keyboard layout, the cursor and full screen for one canvas. */
export class BrowserDevices implements DevicesPort {
  keepsRightButton = false;
  keepsTab = false;
  readonly #canvas: HTMLCanvasElement;
  readonly #abortController = new AbortController();
  readonly #pageCursor: string;
  #layout: ReadonlyMap<string, string> | undefined;
  #cursor = '';
  #wantsFullScreen = false;
  /** The canvas's own style, while it is pinned to the screen. */
  #savedStyle: Record<string, string> | undefined;

  constructor(canvas: HTMLCanvasElement, sink: (event: RawInput) => void) {
    this.#canvas = canvas;
    this.#pageCursor = canvas.style.cursor;
    const { signal } = this.#abortController;
    const ownerDocument = canvas.ownerDocument;
    const onMove = ({ button, buttons, pointerType }: PointerEvent): void => {
      if (button >= 0 && pointerType === 'mouse')
        sink({ type: 'chord', button, down: (buttons & BUTTON_BITS[button]) > 0 });
    };
    canvas.addEventListener('pointermove', onMove, { signal });
    // A long touch also opens the context menu, which would end a press of an on-screen button.
    const onMenu = (event: MouseEvent): void => {
      if (!this.keepsRightButton && (event as PointerEvent).pointerType !== 'touch') return;
      event.preventDefault();
      event.stopImmediatePropagation();
    };
    canvas.addEventListener('contextmenu', onMenu, { signal, capture: true });
    const onKey = (event: KeyboardEvent): void => {
      if (this.keepsTab && event.code === 'Tab' && !event.shiftKey) event.preventDefault();
    };
    canvas.addEventListener('keydown', onKey, { signal });
    ownerDocument.addEventListener('fullscreenchange', () => this.#applyFullScreenStyle(this.fullScreen), { signal });
    // A browser allows full screen only just after a click or key press, so a refused request is repeated then.
    for (const type of ['pointerup', 'keydown'])
      ownerDocument.addEventListener(type, () => this.#requestFullScreen(), { signal });
    const readLayout = async (): Promise<void> => {
      this.#layout = await (navigator as LayoutSource).keyboard?.getLayoutMap?.();
    };
    readLayout().catch(() => {}); // A cross-origin iframe may not read the layout.
  }

  readPads(): readonly PadReading[] {
    try {
      const pads = navigator.getGamepads().filter((pad): pad is Gamepad => pad?.connected === true);
      return pads.map(({ index, id, buttons, axes, mapping }) => ({
        index,
        id,
        buttons: buttons.map(({ value, pressed }) => value || Number(pressed)),
        // On a non-standard gamepad, any later axis may be a trigger or a throttle, which rests at one end.
        axes: mapping === 'standard' ? axes : axes.slice(0, 2),
      }));
    } catch {
      return NO_PADS; // The page is not secure, or its policy forbids gamepads.
    }
  }

  watchBindings(isBound: (control: string) => boolean): void {
    const canvas = this.#canvas;
    const { signal } = this.#abortController;
    preventButtonActions(canvas, isBound, signal);
    const onKey = (event: KeyboardEvent): void => {
      const target = event.composedPath()[0] as Element;
      const isWidget = target.localName !== 'input' && isInAccessibilityTree(canvas, target);
      if (target === canvas || isWidget || hasFrameFocus(canvas)) preventShortcut(event, isBound);
    };
    canvas.ownerDocument.addEventListener('keydown', onKey, { signal });
  }

  keyOf(code: string): string | undefined {
    return this.#layout?.get(code);
  }

  get prefersTouch(): boolean {
    return matchMedia('(pointer: coarse)').matches;
  }

  get cursor(): string {
    return this.#cursor;
  }

  set cursor(cursor: string) {
    this.#cursor = cursor;
    this.#canvas.style.cursor = cursor || this.#pageCursor;
  }

  get canFullScreen(): boolean {
    return this.#canvas.ownerDocument.fullscreenEnabled === true;
  }

  get fullScreen(): boolean {
    // Where there is no full screen, as on an iPhone, the selector is a syntax error.
    return this.canFullScreen && this.#fullScreenElement.matches(':fullscreen');
  }

  set fullScreen(isWanted: boolean) {
    this.#wantsFullScreen = isWanted && this.canFullScreen && !this.fullScreen;
    if (!isWanted && this.fullScreen) this.#canvas.ownerDocument.exitFullscreen().catch(() => {});
    this.#requestFullScreen();
  }

  destroy(): void {
    this.fullScreen = false;
    this.cursor = '';
    this.#applyFullScreenStyle(false);
    this.#abortController.abort();
  }

  /** The canvas's parent goes full screen, since it contains the accessibility tree and all else is unreachable. */
  get #fullScreenElement(): Element {
    const canvas = this.#canvas;
    return canvas.parentElement ?? (canvas.getRootNode() as Partial<ShadowRoot>).host ?? canvas;
  }

  #requestFullScreen(): void {
    if (!this.#wantsFullScreen || navigator.userActivation?.isActive === false) return;
    this.#fullScreenElement.requestFullscreen().catch(() => {});
  }

  #applyFullScreenStyle(isFull: boolean): void {
    const { style } = this.#canvas;
    if (isFull) {
      this.#wantsFullScreen = false;
      this.#savedStyle ??= Object.fromEntries(
        Object.keys(FULL_SCREEN_STYLE).map((name) => [name, style.getPropertyValue(name)]),
      );
    }
    Object.assign(style, isFull ? FULL_SCREEN_STYLE : this.#savedStyle);
    if (!isFull) this.#savedStyle = undefined;
  }
}
