import type { DeviceInputSystem } from '../input/device-input-system.js';
import type { UiRoot } from './ui-root.js';
import { findNextFocus, focusablesInView } from './focus-search.js';
import { centerOf, overlaps } from './rects.js';
import type { LayoutNode } from './layout-node.js';

/** Each direction as x (right) and y (down), followed by its key, D-pad button and stick direction. */
const DIRECTIONS = [
  [0, -1, 'ArrowUp', 'PadUp', 'LeftStickUp'],
  [0, 1, 'ArrowDown', 'PadDown', 'LeftStickDown'],
  [-1, 0, 'ArrowLeft', 'PadLeft', 'LeftStickLeft'],
  [1, 0, 'ArrowRight', 'PadRight', 'LeftStickRight'],
] as const;
const ACCEPT = ['Enter', 'NumpadEnter', 'Space', 'PadA'];
export const CANCEL = ['Escape', 'PadB'];
/** The seconds that a direction is held before it repeats, and the seconds between repeats. */
const REPEAT_DELAY = 0.4;
const REPEAT_INTERVAL = 0.08;
const SCROLL_STEP = 40;
/** The fraction of a list's height that Page Up and Page Down scroll by. */
const PAGE_FRACTION = 0.9;

/** Tracks which widget of a UI root has the keyboard and gamepad focus, and handles directional navigation. */
export class FocusManager {
  layoutNode: LayoutNode | undefined;
  /** Among the UI roots with a focused widget, the one with the highest stamp (focused last) receives the keys. */
  stamp = 0;
  readonly #uiRoot: UiRoot;
  readonly #deviceInput: DeviceInputSystem;
  /** The focused widget's index among the focusable nodes. If it is removed, the node at this index takes the focus. */
  #index = -1;
  #held: { control: string; wait: number; dx: number; dy: number } | undefined;
  /** The UI root's layout count when the focus was last validated. */
  #checkedLayout = -1;
  #autofocusNode: LayoutNode | undefined;

  constructor(uiRoot: UiRoot, deviceInput: DeviceInputSystem) {
    this.#uiRoot = uiRoot;
    this.#deviceInput = deviceInput;
  }

  /** Whether the focus is trapped: in a modal overlay, or while an `autofocus` widget is shown. */
  get isTrapped(): boolean {
    return this.#uiRoot.tickGroup.isModal || this.#autofocusNode !== undefined;
  }

  set(layoutNode: LayoutNode | undefined, reveals = true): void {
    const uiRoot = this.#uiRoot;
    if (layoutNode) this.stamp = ++uiRoot.uiSystem.lastStamp;
    this.layoutNode = layoutNode;
    this.#index = uiRoot.order.focusIndexOf(layoutNode);
    if (layoutNode && reveals) uiRoot.reveal(layoutNode);
  }

  /** Updates the focus after widgets have been added or removed. It calls no game code. */
  update(): void {
    const uiRoot = this.#uiRoot;
    uiRoot.layOut();
    const { order } = uiRoot;
    const { focusables, autofocusNode } = order;
    if (this.#checkedLayout === uiRoot.layoutCount && (this.layoutNode || !this.isTrapped || focusables.length === 0))
      return;
    this.#checkedLayout = uiRoot.layoutCount;
    const isNewAutofocus =
      autofocusNode && autofocusNode !== this.#autofocusNode && !this.layoutNode?.isWithin(autofocusNode);
    this.#autofocusNode = autofocusNode;
    const index = order.focusIndexOf(this.layoutNode);
    // A dialog opens at its start, even if its first button is far below that.
    if (isNewAutofocus) this.set(order.firstFocusableIn(autofocusNode), order.isFocusable(autofocusNode));
    else if (index >= 0) this.#index = index;
    else
      this.set(
        this.isTrapped ? focusables.at(Math.min(Math.max(this.#index, 0), focusables.length - 1)) : undefined,
        this.#index >= 0,
      );
  }

  /** Handles a key or gamepad control that was just pressed, if the UI uses it. */
  handleControl(control: string, dt: number): void {
    const deviceInput = this.#deviceInput;
    if (!deviceInput.justPressed(control)) return;
    this.update();
    const { uiSystem } = this.#uiRoot;
    const { focusables } = this.#uiRoot.order;
    const { layoutNode } = this;
    const [dx, dy, , dPad] = DIRECTIONS.find((direction) => (direction as readonly unknown[]).includes(control)) ?? [];
    if (!uiSystem.active) {
      // With nothing focused, the arrow keys belong to the game, and so does the D-pad if an action is bound to it.
      if (control === dPad && focusables.length > 0 && !deviceInput.isBound(control) && deviceInput.swallow(control))
        this.set(focusables[0]);
    } else if (uiSystem.active !== this.#uiRoot || layoutNode!.behavior.passthroughKeys?.includes(control)) return;
    // A HUD's focus is temporary, and moving the stick means that the player has returned to the game.
    else if (!this.isTrapped && control.startsWith('LeftStick')) this.set(undefined);
    else if (control.startsWith('Page')) this.#page(layoutNode!, control);
    else if (dx !== undefined && deviceInput.swallow(control)) {
      this.#held = { control, wait: REPEAT_DELAY + dt, dx, dy };
      this.#navigate(dx, dy, true);
    } else if (ACCEPT.includes(control) && deviceInput.swallow(control)) layoutNode!.behavior.activate?.();
    else if (CANCEL.includes(control) && !this.isTrapped && deviceInput.swallow(control)) this.set(undefined);
  }

  repeat(dt: number): void {
    const held = this.#held;
    if (!held) return;
    if (!this.#deviceInput.controlState.isHeld(held.control) || this.#uiRoot.uiSystem.active !== this.#uiRoot) {
      this.#held = undefined;
      return;
    }
    held.wait -= dt;
    if (held.wait < 1e-9) {
      held.wait += REPEAT_INTERVAL;
      this.#navigate(held.dx, held.dy, false);
    }
  }

  /** Moves the focus. A held direction stops at the end of a menu, while a new press wraps around. */
  #navigate(dx: number, dy: number, mayWrap: boolean): void {
    const { layoutNode } = this;
    const list = layoutNode?.scrollContainer;
    const scroll = (): boolean => dy !== 0 && !!list?.scroller?.scrollTo(list.scroller.offset + SCROLL_STEP * dy);
    // The arrows scroll through a list of plain text, or toward a focused widget that is still out of view.
    if (!layoutNode || ((list === layoutNode || !overlaps(layoutNode.rect, layoutNode.clip)) && scroll())) return;
    if (dx && layoutNode.behavior.step) return layoutNode.behavior.step(dx as -1 | 1);
    const { root, order } = this.#uiRoot;
    const move = { from: layoutNode, dx, dy };
    // Widgets scrolled out of view in a list take priority over the widgets that they would overlap outside it.
    let next = list && findNextFocus(list, order, move);
    if (!next && scroll()) return;
    next ??= findNextFocus(root, order, move);
    if (mayWrap && dy !== 0) next ??= findNextFocus(root, order, { ...move, wraps: true });
    if (next) this.set(next);
  }

  /** Scrolls a list by a page, and focuses the control now at the same position, or the last control at either end. */
  #page(layoutNode: LayoutNode, control: string): void {
    const { scrollContainer } = layoutNode;
    const scroller = scrollContainer?.scroller;
    if (!scroller || !this.#deviceInput.swallow(control)) return;
    const uiRoot = this.#uiRoot;
    const step = (control === 'PageUp' ? -PAGE_FRACTION : PAGE_FRACTION) * scroller.viewport.height;
    const start = scroller.offset;
    const oldCenter = centerOf(layoutNode.rect);
    scroller.scrollTo(start + step);
    uiRoot.layOut();
    // Add the part of the step that the list could not scroll.
    const y = oldCenter.y + step - (scroller.offset - start);
    const inView = focusablesInView(scrollContainer, uiRoot.order);
    const gapTo = ({ rect }: LayoutNode): number =>
      Math.abs(centerOf(rect).y - y) + Math.abs(centerOf(rect).x - oldCenter.x);
    const next = inView.sort((a, b) => gapTo(a) - gapTo(b)).at(0);
    if (next && next !== scrollContainer) this.set(next);
  }
}
