import { MIRROR_ROOT, AriaElement, setAttributes } from './aria-element.js';
import type { Insets, AccessibilityGroup, AccessibilityNode, AccessibilityPort } from '../accessibility-port.js';
import type { RawInput } from '../platform.js';
import { PressTracker } from './press-tracker.js';
import { addTouchFallback } from './touch-fallback.js';

const SIDES = ['top', 'right', 'bottom', 'left'] as const;
const SCROLL_KEYS = /^(Arrow|Space$|Page|Home$|End$)/;

/** Puts children in order, moving as few as it can: one that is moved loses the focus. */
function arrange(parent: Element, children: readonly Element[]): void {
  const kept = new Set(children);
  for (const child of [...parent.children]) if (!kept.has(child)) child.remove();
  let next = parent.firstElementChild;
  for (const child of children) {
    if (child === next) next = next.nextElementSibling;
    else parent.insertBefore(child, next);
  }
}

/**
 * Unseen elements that lie over the canvas, each on its widget. They are beside the canvas and not its fallback content,
 * which has no place on screen for a screen reader's touch to find, or for an input method's window to stand by.
 */
export class DomAccessibilityTree implements AccessibilityPort {
  readonly #canvas: HTMLCanvasElement;
  readonly #sink: (event: RawInput) => void;
  readonly #root: HTMLElement;
  readonly #listening = new AbortController();
  readonly #groups = new Map<number, { element: HTMLElement; shown?: AccessibilityGroup }>();
  readonly #twins = new Map<number, AriaElement>();
  readonly #nodes = new WeakMap<EventTarget, AriaElement>();
  readonly #presses: PressTracker;
  #shown: readonly AccessibilityGroup[] = [];
  #place = [0, 0, 0, 0];
  #insets: { key: string; value: Insets } | undefined;
  #focus: number | undefined;
  /** Whether the page's focus is being moved by this, and not by the player. */
  #isMoving = false;

  constructor(canvas: HTMLCanvasElement, sink: (event: RawInput) => void) {
    this.#canvas = canvas;
    this.#sink = sink;
    this.#presses = new PressTracker(canvas, this.#listening.signal);
    this.#root = canvas.ownerDocument.createElement('div');
    this.#root.setAttribute(MIRROR_ROOT, '');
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
    const own = root.getBoundingClientRect();
    const scale = box.width / canvas.offsetWidth || 1;
    const [left, top] = this.#place;
    const shift = [(box.left - own.left) / scale + canvas.clientLeft, (box.top - own.top) / scale + canvas.clientTop];
    const place = [left + shift[0], top + shift[1], canvas.clientWidth, canvas.clientHeight];
    if (canvas.offsetWidth === 0) place.fill(0);
    if (place.some((length, i) => Math.abs(length - this.#place[i]) > 0.5)) {
      const [left, top, width, height] = (this.#place = place).map((length) => `${length}px`);
      Object.assign(root.style, { left, top, width, height, visibility: canvas.offsetWidth ? '' : 'hidden' });
    }
    // A notch matters only as far as it reaches into the canvas. One that is scrolled off the screen gets no more.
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
    this.#move(() => {
      const hadFocus = this.#root.contains(this.#active);
      const ids = new Set(groups.flatMap(({ id, nodes }) => [id, ...nodes.map((node) => node.id)]));
      for (const map of [this.#groups, this.#twins]) for (const id of map.keys()) if (!ids.has(id)) map.delete(id);
      arrange(
        this.#root,
        groups.map((group) => this.#showGroup(group)),
      );
      if (hadFocus && !this.#root.contains(this.#active)) this.#canvas.focus({ preventScroll: true });
    });
  }

  focus(id: number | undefined, insist: boolean): void {
    const active = this.#active;
    const element = this.#twins.get(id!)?.element;
    const last = this.#twins.get(this.#focus!)?.element;
    if (last) last.style.opacity = '0';
    if (element?.localName === 'input') element.style.opacity = '1';
    this.#focus = id;
    // It never takes the focus from anything else on the page.
    const isInside = this.#root.contains(active);
    const isFree = active === this.#canvas || ((insist || element?.localName === 'input') && this.#isUnattended);
    if (isInside || (isFree && element)) this.#move(() => (element ?? this.#canvas).focus({ preventScroll: true }));
  }

  destroy(): void {
    this.#listening.abort();
    this.show([]);
    this.#root.remove();
  }

  get #active(): Element | null {
    return (this.#canvas.getRootNode() as Partial<Document>).activeElement ?? null;
  }

  /** Whether nothing on the page has the focus, and the canvas is in sight. */
  get #isUnattended(): boolean {
    const page = this.#canvas.ownerDocument;
    const { top, bottom } = this.#canvas.getBoundingClientRect();
    return page.activeElement === page.body && bottom > 0 && top < innerHeight;
  }

  #move(change: () => void): void {
    this.#isMoving = true;
    change();
    this.#isMoving = false;
  }

  #showGroup(group: AccessibilityGroup): HTMLElement {
    const page = this.#root.ownerDocument;
    const entry = this.#groups.get(group.id) ?? { element: page.createElement('div') };
    this.#groups.set(group.id, entry);
    const { element } = entry;
    if (entry.shown === group) return element;
    entry.shown = group;
    const title = group.nodes.find(({ role }) => role === 'heading' || role === 'text')?.name;
    setAttributes(element, { role: group.modal ? 'dialog' : undefined, 'aria-label': group.modal ? title : undefined });
    Object.assign(element.style, { position: 'absolute', inset: '0' });
    const children = group.nodes.map((node) => {
      const twin = this.#twins.get(node.id) ?? new AriaElement(page, node);
      if (twin.node !== node) twin.update(node);
      this.#twins.set(node.id, twin);
      this.#nodes.set(twin.element, twin);
      return twin.element;
    });
    arrange(element, children);
    return element;
  }

  #on<Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (event: HTMLElementEventMap[Type], node: AccessibilityNode) => void,
  ): void {
    const onEvent = (event: HTMLElementEventMap[Type]): void => {
      const node = this.#nodes.get(event.target!)?.node;
      if (node) listener(event, node);
    };
    this.#root.addEventListener(type, onEvent, { signal: this.#listening.signal, passive: false });
  }

  /** The elements take the pointer, so that whatever looks for one by its place finds it. The game still decides. */
  #forwardPointer(): void {
    const canvas = this.#canvas;
    for (const type of ['pointerdown', 'pointermove', 'pointerup', 'pointercancel'] as const) {
      this.#on(type, (event, { field }) => {
        // A field keeps its press, to select by. The rest of any other goes straight to the canvas.
        if (type === 'pointerdown' && event.isTrusted)
          (field ? (event.target as Element) : canvas).setPointerCapture(event.pointerId);
        const { clientX, clientY, button, buttons, pointerId, pointerType } = event;
        canvas.dispatchEvent(new PointerEvent(type, { clientX, clientY, button, buttons, pointerId, pointerType }));
        if (type === 'pointerdown' && field) this.#presses.pressField(event.target as HTMLElement, event);
      });
    }
    addTouchFallback(this.#root, canvas, this.#listening.signal);
    this.#on('mousedown', (event, { field }) => {
      if (field && this.#presses.mayFocus(event.target as HTMLElement, event)) return;
      event.preventDefault();
      if (!this.#root.contains(this.#active)) this.#canvas.focus({ preventScroll: true });
    });
    this.#on('contextmenu', (event, { field }) => field ?? event.preventDefault());
    this.#on('wheel', (event) => {
      event.preventDefault();
      canvas.dispatchEvent(new WheelEvent('wheel', { deltaY: event.deltaY, deltaMode: event.deltaMode }));
    });
  }

  #listen(): void {
    const sink = this.#sink;
    const { signal } = this.#listening;
    this.#on('click', (event, { id }) => {
      if (!this.#presses.takeClick(event)) sink({ type: 'widget', id, action: 'activate' });
    });
    this.#on('focusin', (_, { id }) => this.#isMoving || sink({ type: 'widget', id, action: 'focus' }));
    this.#on('focusout', ({ relatedTarget }, { id }) => {
      if (!this.#isMoving && !this.#root.contains(relatedTarget as Node | null))
        sink({ type: 'widget', id, action: 'blur' });
    });
    this.#on('input', ({ target }, { id }) =>
      sink({ type: 'widget', id, action: 'edit', text: (target as HTMLInputElement).value }),
    );
    this.#on('keydown', (event, { field }) => {
      const { key, repeat, isComposing } = event;
      const code = event.code || key; // A phone's keyboard gives no code.
      // The key that ends a composition is the input method's. Safari marks it only by the old key code.
      const isGames = field?.keys.includes(code) && !isComposing && event.keyCode !== 229;
      if (isGames && !repeat) sink({ type: 'keydown', code, key });
      if (isGames && !event.code) sink({ type: 'keyup', code });
      if (isGames || (!field && SCROLL_KEYS.test(code) && !event.altKey)) event.preventDefault();
    });
    for (const element of [this.#root, this.#canvas])
      element.addEventListener('keydown', (event) => this.#trap(event), { signal });
    // A key that works a menu does not also scroll the page.
    const onPageKey = (event: KeyboardEvent): void => {
      if (this.#focus !== undefined && SCROLL_KEYS.test(event.code) && !event.altKey && this.#isUnattended)
        event.preventDefault();
    };
    this.#canvas.ownerDocument.addEventListener('keydown', onPageKey, { signal });
    // A click between a modal overlay's widgets would leave a screen reader on the canvas, outside it.
    const onCanvasFocus = (): void => {
      if (!this.#isMoving && this.#shown.some(({ modal }) => modal)) this.focus(this.#focus, false);
    };
    this.#canvas.addEventListener('focus', onCanvasFocus, { signal });
  }

  /** Tab goes round and round a modal overlay. Anywhere else it goes on out to the page. */
  #trap(event: KeyboardEvent): void {
    if (event.code !== 'Tab' || event.defaultPrevented || !this.#shown.some(({ modal }) => modal)) return;
    const stops = [...this.#root.querySelectorAll<HTMLElement>('[tabindex="0"]')];
    // With no control to move to, Shift+Tab is left as the way out.
    if (stops.length > 0 || !event.shiftKey) event.preventDefault();
    if (stops.length === 0) return;
    const from = stops.indexOf(event.target as HTMLElement);
    stops.at(event.shiftKey ? Math.max(from, 0) - 1 : (from + 1) % stops.length)!.focus({ preventScroll: true });
  }
}
