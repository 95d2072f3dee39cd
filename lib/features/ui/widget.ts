import { inRange } from '../../core/checks.js';
import { END, LIFETIME } from '../../core/lifetime.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../../core/options.js';
import { ORDER } from '../../engine/ticking-owner.js';
import { invokeHook } from '../../engine/error-context.js';
import { Entity } from '../../engine/entity.js';
import type { Owner } from '../../engine/owner.js';
import type { Rect } from '../../platform/accessibility-port.js';
import { UiRoot } from './ui-root.js';
import { scaled } from './rects.js';
import { DESTROYED, HIDDEN_BY_GAME, LayoutNode } from './layout-node.js';
import { checkPlacement, PLACEMENT_OPTIONS } from './placement.js';
import type { Placement } from './placement.js';

/** The placement, visibility and focus settings that are common to widgets. */
export interface WidgetOptions extends Placement {
  /** Whether the widget and its descendants are shown. @defaultValue `true` */
  visible?: boolean;
  /** Whether the widget and its descendants are dimmed and ignore input. @defaultValue `false` */
  disabled?: boolean;
  /** The opacity of the widget and its descendants, from 0 to 1. @defaultValue 1 */
  opacity?: number;
  /**
   * Whether the widget, or its first control, takes the focus when it is shown. While it is shown, its scene or overlay
   * always keeps a widget focused. A `Menu` has it on by default.
   *
   * @defaultValue `false`
   */
  autofocus?: boolean;
  /**
   * Whether the widget fades and slides in when shown, unless the player prefers reduced motion.
   *
   * @defaultValue `false`
   */
  animate?: boolean;
}

export const WIDGET_OPTIONS = [...PLACEMENT_OPTIONS, 'visible', 'disabled', 'opacity', 'autofocus', 'animate'] as const;

/** @internal */
export const LAYOUT_NODE = /* @__PURE__ */ Symbol('layout node');
/** @internal */
export const UI_ROOT = /* @__PURE__ */ Symbol('ui root');

const checkOpacity = (opacity: number): number => inRange("A widget's opacity", opacity, 0, 1);

/**
 * The base class of 2D user interface (GUI) elements. A widget is an entity that is drawn over its scene or overlay,
 * and is laid out in the nearest widget that owns it. To write your own, extend it and call `setBehavior` from
 * `proscenium/extend`.
 */
export abstract class Widget extends Entity {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = WIDGET_OPTIONS;

  /** @internal */
  readonly [LAYOUT_NODE]: LayoutNode;
  /** @internal */
  readonly [UI_ROOT]: UiRoot;
  readonly #animates: boolean;

  /**
   * Creates a widget, and adds it to the layout.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The placement and the visibility.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid.
   */
  constructor(owner: Owner, options: WidgetOptions = {}) {
    checkConstructorOptions(new.target, options, WIDGET_OPTIONS, owner);
    const { visible = true, disabled = false, opacity = 1, autofocus = false, animate = false } = options;
    const placement = checkPlacement(options);
    checkOpacity(opacity);
    super(owner);
    const { context, alive } = this[LIFETIME];
    const uiRoot = context.use(UiRoot);
    this[UI_ROOT] = uiRoot;
    let lifetime = this[LIFETIME].parent;
    while (lifetime?.context === context && !(lifetime.object instanceof Widget)) lifetime = lifetime.parent;
    const parent = lifetime?.context === context ? (lifetime.object as Widget)[LAYOUT_NODE] : uiRoot.root;
    this[LAYOUT_NODE] = Object.assign(new LayoutNode(uiRoot, this[ORDER], parent), {
      placement,
      disabled,
      opacity,
      autofocus,
      hidden: HIDDEN_BY_GAME,
    });
    // Jest prints every enumerable property when a comparison fails.
    for (const key of [LAYOUT_NODE, UI_ROOT]) Object.defineProperty(this, key, { enumerable: false });
    this.#animates = animate;
    if (alive) parent.children.add(this[LAYOUT_NODE]);
    this.#show(visible);
  }

  /** Whether the widget and its descendants are shown. A hidden widget takes no space and receives no input. */
  get visible(): boolean {
    return !(this[LAYOUT_NODE].hidden & HIDDEN_BY_GAME);
  }

  set visible(visible: boolean) {
    this.#show(visible);
  }

  /** Whether the widget and its descendants are dimmed and ignore input. */
  get disabled(): boolean {
    return this[LAYOUT_NODE].disabled;
  }

  set disabled(disabled: boolean) {
    if (disabled === this.disabled) return;
    this[LAYOUT_NODE].disabled = disabled;
    this[LAYOUT_NODE].invalidateContent();
    this[UI_ROOT].invalidateOrder();
  }

  /** The opacity of the widget and its descendants, from 0 to 1. */
  get opacity(): number {
    return this[LAYOUT_NODE].opacity;
  }

  set opacity(opacity: number) {
    if (checkOpacity(opacity) !== this.opacity) this[LAYOUT_NODE].invalidatePaint();
    this[LAYOUT_NODE].opacity = opacity;
  }

  /** The widget's rectangle, now or when last shown, in CSS pixels from the canvas's top left corner. */
  get screenRect(): Rect {
    this[UI_ROOT].layOut();
    return scaled(this[LAYOUT_NODE].rect, this[UI_ROOT].scale);
  }

  /** Whether the widget or one of its descendants has the keyboard and gamepad focus. */
  get focused(): boolean {
    const { focus, uiSystem } = this[UI_ROOT];
    focus.update();
    return uiSystem.active === this[UI_ROOT] && focus.layoutNode!.isWithin(this[LAYOUT_NODE]);
  }

  /**
   * Focuses the widget, or its first control, and scrolls it into view. It does nothing if the widget has no visible,
   * enabled control.
   *
   * @returns This widget, for chaining.
   */
  focus(): this {
    const uiRoot = this[UI_ROOT];
    uiRoot.focus.update();
    const focusable = uiRoot.order.firstFocusableIn(this[LAYOUT_NODE]);
    if (focusable) uiRoot.focus.set(focusable);
    return this;
  }

  /**
   * Removes the focus from the widget. It does nothing in a modal overlay, or while an `autofocus` widget is shown in
   * the same scene or overlay.
   *
   * @returns This widget, for chaining.
   */
  blur(): this {
    const { focus } = this[UI_ROOT];
    if (this.focused && !focus.isTrapped) focus.set(undefined);
    return this;
  }

  /**
   * Moves or resizes the widget.
   *
   * @param changes - The placement properties to change. Other properties keep their values.
   * @returns This widget, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a value is invalid.
   */
  place(changes: Placement): this {
    checkOptions('Widget.place', changes, PLACEMENT_OPTIONS, this);
    const layoutNode = this[LAYOUT_NODE];
    const old = layoutNode.placement;
    const placement = checkPlacement({ ...old, ...changes });
    if (JSON.stringify(placement) === JSON.stringify(old)) return this;
    layoutNode.placement = placement;
    if (placement.anchor !== old.anchor) layoutNode.invalidateRole();
    else if (placement.width !== old.width || placement.height !== old.height || placement.grow !== old.grow)
      layoutNode.invalidatePlacement();
    else layoutNode.invalidatePosition();
    return this;
  }

  override [END](): void {
    const layoutNode = this[LAYOUT_NODE];
    super[END]();
    layoutNode.parent?.children.delete(layoutNode);
    this[UI_ROOT].frameEndCallbacks.delete(layoutNode);
    layoutNode.setHidden(DESTROYED, true);
  }

  #show(visible: boolean): void {
    const layoutNode = this[LAYOUT_NODE];
    if (!!visible === !(layoutNode.hidden & HIDDEN_BY_GAME)) return;
    if (this.#animates) layoutNode.appearedTick = this[LIFETIME].context.runtime.root.ticks;
    layoutNode.setHidden(HIDDEN_BY_GAME, !visible);
  }
}

/** @internal Calls a widget's handler, if it is defined and the widget is alive. */
export function notify<Value>(
  widget: Widget,
  name: string,
  handler: ((value: Value) => void) | undefined,
  value: Value,
): void {
  if (handler && widget[LIFETIME].alive) invokeHook(widget[LIFETIME], name, () => handler(value));
}
