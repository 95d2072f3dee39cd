import type { Gesture } from '../../engine/input/input-state.js';
import { CLICK_SLOP } from '../../platform/platform.js';
import type { UiRoot } from './ui-root.js';
import { contains } from './rects.js';
import type { Point } from './rects.js';
import type { Scroller } from './scroller.js';
import type { LayoutNode } from './layout-node.js';

interface ActivePress {
  /** The pressed widget, or undefined once a list has taken over the press. */
  layoutNode: LayoutNode | undefined;
  /** The list that the press is scrolling or may still scroll. */
  list: Scroller | undefined;
  /** The pointer's y coordinate in the last tick. */
  y: number;
  /** Whether the press is on the scrollbar, which scrolls in the opposite direction to a content drag, and faster. */
  readonly onScrollbar: boolean;
}

const SCROLLBAR_HIT_WIDTH = 12;

const takesPresses = ({ behavior, scroller }: LayoutNode): boolean =>
  !!(behavior.blocksPointer || (behavior.press ?? behavior.activate ?? scroller?.overflows));

/** Returns the frontmost node of a subtree that accepts presses at a point. */
function frontmostAt(layoutNode: LayoutNode, point: Point): LayoutNode | undefined {
  // The margin covers rounding differences between a subtree's bounds and its rectangles.
  const children = layoutNode.childrenBetween(point.y - 1, point.y + 1);
  for (let i = children.length - 1; i >= 0; i--) {
    const hit = frontmostAt(children[i], point);
    if (hit) return hit;
  }
  const isHit = takesPresses(layoutNode) && contains(layoutNode.rect, point) && contains(layoutNode.clip, point);
  return isHit ? layoutNode : undefined;
}

/** Routes pointer presses, one per finger, to the widgets that they begin on, and scrolls lists. */
export class PointerRouter {
  readonly #uiRoot: UiRoot;
  readonly #activePresses = new Map<Gesture, ActivePress>();
  readonly #flung = new Set<Scroller>();

  constructor(uiRoot: UiRoot) {
    this.#uiRoot = uiRoot;
  }

  /** Returns the frontmost widget that accepts presses at a point in CSS pixels. */
  hitTest(position: Point): LayoutNode | undefined {
    return frontmostAt(this.#uiRoot.root, this.#toUnits(position));
  }

  isPressed(layoutNode: LayoutNode): boolean {
    for (const [gesture, activePress] of this.#activePresses)
      if (activePress.layoutNode === layoutNode) return contains(layoutNode.rect, this.#toUnits(gesture));
    return false;
  }

  updateFlings(dt: number): void {
    if (this.#flung.size > 0) for (const list of this.#flung) if (!list.updateFling(dt)) this.#flung.delete(list);
  }

  /** Handles the presses that have ended. */
  finish(dt: number): void {
    for (const [gesture, activePress] of this.#activePresses)
      if (gesture.state !== 'held') this.#updatePress(gesture, activePress, dt);
  }

  onTick(dt: number): void {
    const { pointer } = this.#uiRoot.tickGroup.runtime.input;
    if (this.#activePresses.size > 0)
      for (const [gesture, activePress] of this.#activePresses) this.#updatePress(gesture, activePress, dt);
    const under = pointer.wheel !== 0 && !pointer.locked ? this.hitTest(pointer) : undefined;
    const list = under?.scrollContainer?.scroller;
    list?.scrollTo(list.offset + pointer.wheel / this.#uiRoot.scale);
    if (!under) return;
    pointer.wheel = 0;
    for (const control of ['WheelUp', 'WheelDown']) this.#uiRoot.uiSystem.deviceInput.swallow(control);
  }

  /** Cancels every press without a click. */
  cancel(): void {
    if (this.#activePresses.size === 0) return;
    for (const [gesture, { layoutNode }] of this.#activePresses) {
      layoutNode?.behavior.press?.({ ...this.#toUnits(gesture), state: 'cancelled' });
      layoutNode?.invalidateContent();
    }
    this.#activePresses.clear();
  }

  /** Captures the press that has just begun, if it is on a widget. A locked pointer hits no widget. */
  begin(wasLocked: boolean): void {
    const { tickGroup, focus, order } = this.#uiRoot;
    let layoutNode: LayoutNode | undefined;
    const hitsWidget = (down: Point): boolean => {
      if (wasLocked) return false;
      layoutNode = this.hitTest(down);
      return layoutNode !== undefined;
    };
    const gesture = tickGroup.input.grabPointer(hitsWidget);
    // Clicking a HUD button must not focus it, or the space bar would then activate it.
    const takesFocus = layoutNode && order.isFocusable(layoutNode) && (focus.isTrapped || layoutNode.behavior.edit);
    // Focusing a text field opens a phone's keyboard, so that waits until the touch has ended as a tap.
    const waitsForTap = takesFocus && layoutNode?.behavior.edit && gesture?.finger !== undefined;
    if (!waitsForTap && (takesFocus || !focus.isTrapped)) focus.set(takesFocus ? layoutNode : undefined);
    if (!gesture || !layoutNode || gesture.button !== 0) return;
    const list = layoutNode.behavior.drags === 'all' ? undefined : layoutNode.scrollContainer?.scroller;
    const start = this.#toUnits(gesture.start);
    const onScrollbar =
      !!list && gesture.finger === undefined && start.x > list.viewport.x + list.viewport.width - SCROLLBAR_HIT_WIDTH;
    // A touch that stops a fling does not count as a tap on the widget under it.
    const isFree =
      layoutNode.isEnabled &&
      !onScrollbar &&
      !list?.speed &&
      ![...this.#activePresses.values()].some((activePress) => activePress.layoutNode === layoutNode);
    if (list) list.speed = 0;
    this.#activePresses.set(gesture, { layoutNode: isFree ? layoutNode : undefined, list, y: start.y, onScrollbar });
  }

  #updatePress(gesture: Gesture, activePress: ActivePress, dt: number): void {
    const point = this.#toUnits(gesture);
    const distanceX = Math.abs(gesture.x - gesture.start.x);
    const distanceY = Math.abs(gesture.y - gesture.start.y);
    const { layoutNode } = activePress;
    const hasEnded = gesture.state !== 'held';
    if (hasEnded) this.#activePresses.delete(gesture);
    layoutNode?.invalidateContent();
    if (layoutNode?.behavior.drags && distanceX > CLICK_SLOP && distanceX > distanceY) activePress.list = undefined;

    if (layoutNode && (!layoutNode.isShown || !layoutNode.isEnabled || (activePress.list && distanceY > CLICK_SLOP))) {
      layoutNode.behavior.press?.({ ...point, state: 'cancelled' });
      activePress.layoutNode = undefined;
    } else if (layoutNode) {
      // In a list, a slider receives the press only once it is known not to be a scroll.
      if (!activePress.list || hasEnded) layoutNode.behavior.press?.({ ...point, state: gesture.state });
      if (gesture.state === 'released' && contains(layoutNode.rect, point) && contains(layoutNode.clip, point))
        layoutNode.behavior.activate?.(point);
    }
    if (activePress.list && !activePress.layoutNode) this.#drag(activePress, activePress.list, point.y, gesture, dt);
  }

  #drag(activePress: ActivePress, list: Scroller, y: number, { state, finger }: Gesture, dt: number): void {
    const move = (activePress.y - y) * (activePress.onScrollbar ? -1 - list.maxOffset / list.viewport.height : 1);
    activePress.y = y;
    list.scrollTo(list.offset + move);
    list.speed += (move / dt - list.speed) * 0.4;
    this.#flung.delete(list);
    if (state === 'released' && finger !== undefined && !this.#uiRoot.uiSystem.reducesMotion) this.#flung.add(list);
    else if (state !== 'held') list.speed = 0;
  }

  #toUnits({ x, y }: Point): Point {
    return { x: x / this.#uiRoot.scale, y: y / this.#uiRoot.scale };
  }
}
