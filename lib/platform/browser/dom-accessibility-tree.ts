import { ROOT_ATTRIBUTE, AriaElement, setAttributes } from './aria-element.js';
import type { Insets, AccessibilityGroup, AccessibilityNode, AccessibilityPort } from '../accessibility-port.js';
import type { RawInput } from '../platform.js';
import { arrange, arrangeInBlocks } from './element-blocks.js';
import { PressTracker } from './press-tracker.js';
import { addTouchFallback } from './touch-fallback.js';

const SIDES = ['top', 'right', 'bottom', 'left'] as const;
const SCROLL_KEYS = /^(Arrow|Space$|Page|Home$|End$)/;
const IME_KEY_CODE = 229;

/** The element of one scene or overlay. */
interface GroupElement {
  readonly element: HTMLElement;
  /** The id of the node that names the group, if it is a dialog. */
  titleId?: number;
}

/**
 * An accessibility tree of invisible DOM elements over the canvas, one on each widget. They are not the canvas's
 * fallback content, which has no screen position for a screen reader's touch exploration or an input method's window.
 */
export class DomAccessibilityTree implements AccessibilityPort {
  readonly #canvas: HTMLCanvasElement;
  readonly #sink: (event: RawInput) => void;
  readonly #root: HTMLElement;
  readonly #abortController = new AbortController();
  readonly #groups = new Map<number, GroupElement>();
  readonly #elements = new Map<number, AriaElement>();
  readonly #elementsByTarget = new WeakMap<EventTarget, AriaElement>();
  readonly #presses: PressTracker;
  #shown: readonly AccessibilityGroup[] = [];
  #bounds = [0, 0, 0, 0];
  #insets: { key: string; value: Insets } | undefined;
  #focus: number | undefined;
  /** Whether this class, and not the player, is moving the DOM focus. */
  #isMovingFocus = false;

  constructor(canvas: HTMLCanvasElement, sink: (event: RawInput) => void) {
    this.#canvas = canvas;
    this.#sink = sink;
    this.#presses = new PressTracker(canvas, this.#abortController.signal);
    this.#root = canvas.ownerDocument.createElement('div');
    this.#root.setAttribute(ROOT_ATTRIBUTE, '');
    Object.assign(this.#root.style, { position: 'absolute', left: '0', top: '0', margin: '0', pointerEvents: 'none' });
    Object.assign(this.#root.style, { contain: 'strict', overflow: 'clip' });
    for (const side of SIDES) this.#root.style.setProperty(`scroll-margin-${side}`, `env(safe-area-inset-${side})`);
    this.#forwardPointer();
    this.#listen();
  }

  fit(): Insets {
    const canvas = this.#canvas;
    const root = this.#root;
    if (canvas.parentNode && root.parentNode !== canvas.parentNode) {
      canvas.after(root);
      root.style.zIndex = getComputedStyle(canvas).zIndex;
    }
    const box = canvas.getBoundingClientRect();
    const rootBox = root.getBoundingClientRect();
    const scale = box.width / canvas.offsetWidth || 1;
    const [left, top] = this.#bounds;
    const shift = [
      (box.left - rootBox.left) / scale + canvas.clientLeft,
      (box.top - rootBox.top) / scale + canvas.clientTop,
    ];
    const bounds = [left + shift[0], top + shift[1], canvas.clientWidth, canvas.clientHeight];
    if (canvas.offsetWidth === 0) bounds.fill(0);
    if (bounds.some((length, i) => Math.abs(length - this.#bounds[i]) > 0.5)) {
      this.#bounds = bounds;
      const [left, top, width, height] = bounds.map((length) => `${length}px`);
      Object.assign(root.style, { left, top, width, height, visibility: canvas.offsetWidth ? '' : 'hidden' });
    }
    // An inset counts only as far as it reaches into the canvas, and does not grow as the canvas scrolls off screen.
    const gaps = [box.top, innerWidth - box.right, innerHeight - box.bottom, box.left];
    const key = gaps.join();
    if (key !== this.#insets?.key) {
      const style = getComputedStyle(root);
      const [top, right, bottom, left] = SIDES.map((side, i) =>
        Math.max(0, (parseFloat(style.getPropertyValue(`scroll-margin-${side}`)) || 0) - Math.max(0, gaps[i])),
      );
      this.#insets = { key, value: { top, right, bottom, left } };
    }
    return this.#insets.value;
  }

  show(groups: readonly AccessibilityGroup[]): void {
    this.#shown = groups;
    this.#moveFocus(() => {
      const hadFocus = this.#root.contains(this.#active);
      const ids = new Set(groups.flatMap(({ id, nodes }) => [id, ...nodes.map((node) => node.id)]));
      for (const map of [this.#groups, this.#elements]) for (const id of map.keys()) if (!ids.has(id)) map.delete(id);
      arrange(
        this.#root,
        groups.map((group) => this.#showGroup(group)),
      );
      if (hadFocus && !this.#root.contains(this.#active)) this.#canvas.focus({ preventScroll: true });
    });
  }

  updateNodes(nodes: readonly AccessibilityNode[]): void {
    for (const node of nodes) {
      this.#elements.get(node.id)?.update(node);
      for (const { element, titleId } of this.#groups.values())
        if (titleId === node.id) setAttributes(element, { 'aria-label': node.name });
    }
  }

  focus(id: number | undefined, insist: boolean): void {
    const active = this.#active;
    const element = this.#elements.get(id!)?.element;
    const last = this.#elements.get(this.#focus!)?.element;
    if (last?.localName === 'input') last.style.opacity = '0';
    if (element?.localName === 'input') element.style.opacity = '1';
    this.#focus = id;
    // It never takes the focus from anything else on the page.
    const isInside = this.#root.contains(active);
    const isFree = active === this.#canvas || ((insist || element?.localName === 'input') && this.#isPageUnfocused);
    if (isInside || (isFree && element))
      this.#moveFocus(() => (element ?? this.#canvas).focus({ preventScroll: true }));
  }

  destroy(): void {
    this.#abortController.abort();
    this.show([]);
    this.#root.remove();
  }

  get #active(): Element | null {
    return (this.#canvas.getRootNode() as Partial<Document>).activeElement ?? null;
  }

  /** Whether nothing on the page has the focus, and the canvas is in view. */
  get #isPageUnfocused(): boolean {
    const ownerDocument = this.#canvas.ownerDocument;
    const { top, bottom } = this.#canvas.getBoundingClientRect();
    return ownerDocument.activeElement === ownerDocument.body && bottom > 0 && top < innerHeight;
  }

  #moveFocus(change: () => void): void {
    this.#isMovingFocus = true;
    change();
    this.#isMovingFocus = false;
  }

  #showGroup(group: AccessibilityGroup): HTMLElement {
    const ownerDocument = this.#root.ownerDocument;
    const entry: GroupElement = this.#groups.get(group.id) ?? { element: ownerDocument.createElement('div') };
    this.#groups.set(group.id, entry);
    const { element } = entry;
    const title = group.modal ? group.nodes.find(({ role }) => role === 'heading' || role === 'text') : undefined;
    entry.titleId = title?.id;
    setAttributes(element, { role: group.modal ? 'dialog' : undefined, 'aria-label': title?.name });
    Object.assign(element.style, { position: 'absolute', inset: '0' });
    const children = group.nodes.map((node) => {
      const ariaElement = this.#elements.get(node.id) ?? new AriaElement(ownerDocument, node);
      ariaElement.update(node);
      this.#elements.set(node.id, ariaElement);
      this.#elementsByTarget.set(ariaElement.element, ariaElement);
      return ariaElement.element;
    });
    arrange(element, arrangeInBlocks(ownerDocument, children));
    return element;
  }

  #on<Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (event: HTMLElementEventMap[Type], node: AccessibilityNode) => void,
  ): void {
    const onEvent = (event: HTMLElementEventMap[Type]): void => {
      const node = this.#elementsByTarget.get(event.target!)?.node;
      if (node) listener(event, node);
    };
    this.#root.addEventListener(type, onEvent, { signal: this.#abortController.signal, passive: false });
  }

  /** The elements accept pointer events so that hit tests find them, and forward the events for the game to handle. */
  #forwardPointer(): void {
    const canvas = this.#canvas;
    for (const type of ['pointerdown', 'pointermove', 'pointerup', 'pointercancel'] as const) {
      this.#on(type, (event, { field }) => {
        // A text field captures its press, for selection. The rest of any other press goes straight to the canvas.
        if (type === 'pointerdown' && event.isTrusted)
          (field ? (event.target as Element) : canvas).setPointerCapture(event.pointerId);
        const { clientX, clientY, button, buttons, pointerId, pointerType } = event;
        canvas.dispatchEvent(new PointerEvent(type, { clientX, clientY, button, buttons, pointerId, pointerType }));
        if (type === 'pointerdown' && field) this.#presses.pressField(event.target as HTMLElement, event);
      });
    }
    addTouchFallback(this.#root, canvas, this.#abortController.signal);
    this.#on('mousedown', (event, { field }) => {
      if (field && this.#presses.mayFocus(event.target as HTMLElement, event)) return;
      event.preventDefault();
      if (!this.#root.contains(this.#active)) this.#canvas.focus({ preventScroll: true });
    });
    this.#on('contextmenu', (event, { field }) => {
      if (!field) event.preventDefault();
    });
    this.#on('wheel', (event) => {
      event.preventDefault();
      canvas.dispatchEvent(new WheelEvent('wheel', { deltaY: event.deltaY, deltaMode: event.deltaMode }));
    });
  }

  #listen(): void {
    const sink = this.#sink;
    const { signal } = this.#abortController;
    this.#on('click', (event, { id }) => {
      if (!this.#presses.takeClick(event)) sink({ type: 'widget', id, action: 'activate' });
    });
    this.#on('focusin', (_, { id }) => {
      if (!this.#isMovingFocus) sink({ type: 'widget', id, action: 'focus' });
    });
    this.#on('focusout', ({ relatedTarget }, { id }) => {
      if (!this.#isMovingFocus && !this.#root.contains(relatedTarget as Node | null))
        sink({ type: 'widget', id, action: 'blur' });
    });
    this.#on('input', ({ target }, { id }) =>
      sink({ type: 'widget', id, action: 'edit', text: (target as HTMLInputElement).value }),
    );
    this.#on('keydown', (event, { field }) => {
      const { key, repeat, isComposing } = event;
      const code = event.code || key; // A phone's keyboard sends no code.
      // The key that ends a composition belongs to the input method. Safari marks it only with the legacy key code.
      const isGameKey = field?.keys.includes(code) && !isComposing && event.keyCode !== IME_KEY_CODE;
      if (isGameKey && !repeat) sink({ type: 'keydown', code, key });
      if (isGameKey && !event.code) sink({ type: 'keyup', code });
      if (isGameKey || (!field && SCROLL_KEYS.test(code) && !event.altKey)) event.preventDefault();
    });
    for (const element of [this.#root, this.#canvas])
      element.addEventListener('keydown', (event) => this.#trapFocus(event), { signal });
    // A key that navigates a menu must not also scroll the page.
    const onPageKey = (event: KeyboardEvent): void => {
      if (this.#focus !== undefined && SCROLL_KEYS.test(event.code) && !event.altKey && this.#isPageUnfocused)
        event.preventDefault();
    };
    this.#canvas.ownerDocument.addEventListener('keydown', onPageKey, { signal });
    // A click between a modal overlay's widgets would leave a screen reader on the canvas, outside it.
    const onCanvasFocus = (): void => {
      if (!this.#isMovingFocus && this.#shown.some(({ modal }) => modal)) this.focus(this.#focus, false);
    };
    this.#canvas.addEventListener('focus', onCanvasFocus, { signal });
  }

  /** Traps Tab inside a modal overlay. Anywhere else, Tab moves on to the rest of the page. */
  #trapFocus(event: KeyboardEvent): void {
    if (event.code !== 'Tab' || event.defaultPrevented || !this.#shown.some(({ modal }) => modal)) return;
    const tabStops = [...this.#root.querySelectorAll<HTMLElement>('[tabindex="0"]')];
    // With no control to move to, Shift+Tab is left as the way out.
    if (tabStops.length > 0 || !event.shiftKey) event.preventDefault();
    if (tabStops.length === 0) return;
    const from = tabStops.indexOf(event.target as HTMLElement);
    tabStops.at(event.shiftKey ? Math.max(from, 0) - 1 : (from + 1) % tabStops.length)!.focus({ preventScroll: true });
  }
}
