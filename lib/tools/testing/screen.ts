import { ProsceniumError, formatValue } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { suggest } from '../../core/suggest.js';
import type { Engine } from '../../engine/engine.js';
import type { Rect, WidgetRole } from '../../platform/accessibility-port.js';
import type { WidgetTarget } from '../../features/ui/widget-addresses.js';
import type { UiRoot } from '../../features/ui/ui-root.js';
import { UiSystem } from '../../features/ui/ui-system.js';
import { centerOf, contains, intersect, scaled } from '../../features/ui/rects.js';
import type { Point } from '../../features/ui/rects.js';

/** A widget, as a screen reader would find it. */
export interface ScreenWidget {
  /** The widget's ARIA role, such as `'button'` or `'slider'`. */
  readonly role: WidgetRole;
  /** The widget's label or text. */
  readonly name: string;
  /** The value of a control that has one, such as a slider. For a `Choice`, it is the selected option's text. */
  readonly value?: string | number | boolean;
  /** Whether the widget has the focus. */
  readonly focused: boolean;
  /** Whether the widget is disabled. */
  readonly disabled: boolean;
  /** The visible part, in CSS pixels. It is empty when the widget is scrolled out of view. */
  readonly rect: Readonly<Rect>;
}

/** Returns the up-to-date UI system, after opening any overlay that the test has just created. */
function currentUiSystem(engine: Engine): UiSystem | undefined {
  const { runtime } = engine[LIFETIME].context;
  if (runtime.pendingStarts.length > 0) engine.step(0);
  const uiSystem = runtime.root.find(UiSystem);
  for (const { focus } of uiSystem?.uiRoots ?? []) focus.update();
  return uiSystem;
}

/** Returns all widgets, or only those not under a modal overlay, in reading order from the bottom UI root up. */
export function readScreen(engine: Engine, which: 'all' | 'reachable'): ScreenWidget[] {
  const uiSystem = currentUiSystem(engine);
  const focus = uiSystem?.active?.focus.layoutNode?.id;
  const roots = which === 'all' ? uiSystem?.uiRoots : uiSystem?.reachable;
  return (roots ?? [])
    .flatMap((uiRoot) => uiRoot.accessibility.describe().nodes)
    .map(({ id, role, name, value, valueText, disabled, rect }) => {
      const shown = role === 'spinbutton' ? valueText : value;
      return { role, name, ...(shown !== undefined && { value: shown }), focused: id === focus, disabled, rect };
    });
}

interface NamedTarget extends WidgetTarget {
  readonly name: string | undefined;
}

/** Returns every widget of a UI root that can be pressed, front first. */
function targetsOf(uiRoot: UiRoot): NamedTarget[] {
  const names = new Map(uiRoot.accessibility.describe().nodes.map(({ id, name }) => [id, name]));
  const layoutNodes = uiRoot.order.nodes.filter(({ behavior }) => behavior.activate ?? behavior.press);
  return layoutNodes
    .map((layoutNode): NamedTarget => ({ uiRoot, layoutNode, name: names.get(layoutNode.id) }))
    .reverse();
}

/** @internal Scrolls a widget into view, and returns its center in CSS pixels. */
export function pressPointOf({ uiRoot, layoutNode }: WidgetTarget): Point {
  if (!contains(layoutNode.clip, centerOf(layoutNode.rect))) uiRoot.reveal(layoutNode);
  return centerOf(scaled(intersect(layoutNode.rect, layoutNode.clip), uiRoot.scale));
}

/** Scrolls to the control with this label, and returns the point to press. Throws if a player could not press it. */
export function findControl(engine: Engine, label: string): Point {
  const uiRoots = currentUiSystem(engine)?.uiRoots.reverse() ?? [];
  const all = uiRoots.flatMap(targetsOf);
  const live = all.filter(({ uiRoot }) => !uiRoot.tickGroup.stopped);
  const fail = (problem: string): never => {
    const choices = suggest(
      label,
      live.flatMap(({ name, layoutNode }) => (layoutNode.isEnabled && name) || []),
    );
    throw new ProsceniumError('unknown-name', `Cannot click ${formatValue(label)}: ${problem}. ${choices}`);
  };
  const target = live.find(({ name }) => name === label);
  if (!target)
    return fail(
      all.some(({ name }) => name === label) ? 'it is under a modal overlay' : 'no visible control has that label',
    );
  const { layoutNode } = target;
  if (!layoutNode.isEnabled) fail('it is disabled');
  if (target.uiRoot.isLockedOut) fail('the pointer is locked');
  const point = pressPointOf(target);
  const front = uiRoots.flatMap((each) => (!each.tickGroup.stopped && each.pointerRouter.hitTest(point)) || []).at(0);
  if (front === layoutNode) return point;
  const cover = live.find((each) => each.layoutNode === front);
  return fail(
    !front
      ? 'it is off the screen'
      : `${cover ? `the control ${formatValue(cover.name)}` : 'a panel'} is in front of it`,
  );
}
