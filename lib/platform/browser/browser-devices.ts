import { hasFrameFocus, preventButtonActions, preventShortcut } from './default-actions.js';
import type { DevicesPort, PadReading } from '../devices-port.js';
import { isMirrorOf } from './aria-element.js';
import type { RawInput } from '../platform.js';

/** Only Chromium has this. */
interface LayoutSource {
  keyboard?: { getLayoutMap?(): Promise<ReadonlyMap<string, string>> };
}

/** The bit of `buttons` for each `button`. */
const BUTTON_BITS = [1, 4, 2, 8, 16];
const NO_PADS: readonly PadReading[] = [];
const PINNED = { position: 'fixed', inset: '0', width: '100%', height: '100%' };

/** Gamepads, the keyboard's layout, the cursor and full screen, around one canvas. */
export class BrowserDevices implements DevicesPort {
  keepsRightButton = false;
  keepsTab = false;
  readonly #canvas: HTMLCanvasElement;
  readonly #listening = new AbortController();
  readonly #pagesCursor: string;
  #layout: ReadonlyMap<string, string> | undefined;
  #cursor = '';
  #wantsFullScreen = false;
  /** The canvas's own style, while it is pinned to the screen. */
  #unpinned: Record<string, string> | undefined;

  constructor(canvas: HTMLCanvasElement, sink: (event: RawInput) => void) {
    this.#canvas = canvas;
    this.#pagesCursor = canvas.style.cursor;
    const { signal } = this.#listening;
    const page = canvas.ownerDocument;
    const onMove = ({ button, buttons, pointerType }: PointerEvent): void => {
      if (button >= 0 && pointerType === 'mouse')
        sink({ type: 'chord', button, down: (buttons & BUTTON_BITS[button]) > 0 });
    };
    canvas.addEventListener('pointermove', onMove, { signal });
    // A long touch opens the menu too, and would end a press of an on-screen button.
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
    page.addEventListener('fullscreenchange', () => this.#pin(this.fullScreen), { signal });
    // A browser goes full screen only just after a click or a key, so a request that it refused is made again then.
    for (const type of ['pointerup', 'keydown']) page.addEventListener(type, () => this.#ask(), { signal });
    const readLayout = async (): Promise<unknown> =>
      (this.#layout = await (navigator as LayoutSource).keyboard?.getLayoutMap?.());
    readLayout().catch(() => {}); // A frame from another site may not ask.
  }

  readPads(): readonly PadReading[] {
    try {
      const pads = navigator.getGamepads().filter((pad): pad is Gamepad => pad?.connected === true);
      return pads.map(({ index, id, buttons, axes, mapping }) => ({
        index,
        id,
        buttons: buttons.map(({ value, pressed }) => value || Number(pressed)),
        // On a pad that the browser does not know, any later axis may be a trigger or a throttle, at rest at one end.
        axes: mapping === 'standard' ? axes : axes.slice(0, 2),
      }));
    } catch {
      return NO_PADS; // The page is not secure, or its policy forbids gamepads.
    }
  }

  watchBindings(isBound: (control: string) => boolean): void {
    const canvas = this.#canvas;
    const { signal } = this.#listening;
    preventButtonActions(canvas, isBound, signal);
    const onKey = (event: KeyboardEvent): void => {
      const target = event.composedPath()[0] as Element;
      const isWidget = target.localName !== 'input' && isMirrorOf(canvas, target);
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
    this.#canvas.style.cursor = cursor || this.#pagesCursor;
  }

  get canFullScreen(): boolean {
    return this.#canvas.ownerDocument.fullscreenEnabled === true;
  }

  get fullScreen(): boolean {
    // Where there is no full screen, as on an iPhone, the selector is a syntax error.
    return this.canFullScreen && this.#frame.matches(':fullscreen');
  }

  set fullScreen(isWanted: boolean) {
    this.#wantsFullScreen = isWanted && this.canFullScreen && !this.fullScreen;
    if (!isWanted && this.fullScreen) this.#canvas.ownerDocument.exitFullscreen().catch(() => {});
    this.#ask();
  }

  destroy(): void {
    this.fullScreen = false;
    this.cursor = '';
    this.#pin(false);
    this.#listening.abort();
  }

  /** What goes full screen is the canvas's parent, since all else is then out of reach, and the widgets' mirror is there. */
  get #frame(): Element {
    const canvas = this.#canvas;
    return canvas.parentElement ?? (canvas.getRootNode() as Partial<ShadowRoot>).host ?? canvas;
  }

  #ask(): void {
    if (!this.#wantsFullScreen || navigator.userActivation?.isActive === false) return;
    this.#frame.requestFullscreen().catch(() => {});
  }

  #pin(isFull: boolean): void {
    const { style } = this.#canvas;
    if (isFull) {
      this.#wantsFullScreen = false;
      this.#unpinned ??= Object.fromEntries(Object.keys(PINNED).map((name) => [name, style.getPropertyValue(name)]));
    }
    Object.assign(style, isFull ? PINNED : this.#unpinned);
    if (!isFull) this.#unpinned = undefined;
  }
}
