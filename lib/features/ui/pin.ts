import * as vec3 from 'gl-matrix/vec3';
import { badArgument } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { SLOT } from '../../scene/transform-node.js';
import { SceneNode } from '../../scene/scene-node.js';
import { isAlive } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { toVec3 } from '../../core/math/vectors.js';
import type { Vec3Like } from '../../core/math/vectors.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import type { Rect } from '../../platform/accessibility-port.js';
import type { View } from '../../render/view.js';
import { Column, CONTAINER_OPTIONS } from './containers.js';
import type { ContainerOptions } from './containers.js';
import { inset, isSameRect, nearestFreePlace, scaled } from './rects.js';
import { ANCHORS } from './placement.js';
import { UI_ROOT, LAYOUT_NODE, Widget } from './widget.js';

/** The target that a {@link Pin} follows, and how the pin stays visible. */
export interface PinOptions extends ContainerOptions {
  /** The point in world space, or the scene node, to follow. If omitted, the pin is hidden until it has a target. */
  target?: Vec3Like | SceneNode;
  /**
   * Whether the pin stays at the nearest edge of the screen while its target is out of view, instead of being hidden.
   * For a target behind the camera, it stays at the bottom edge.
   *
   * @defaultValue `false`
   */
  keepOnScreen?: boolean;
  /** Widgets of any scene or overlay, such as HUD panels, that the pin moves aside from. @defaultValue `[]` */
  avoid?: readonly Widget[];
}

const PIN_OPTIONS = [...CONTAINER_OPTIONS, 'target', 'keepOnScreen', 'avoid'] as const;

/** The gap between a pin and a widget that it avoids, in interface units. */
const CLEARANCE = 4;

function checkAvoid(widgets: readonly Widget[]): readonly Widget[] {
  if (Array.isArray(widgets) && widgets.every((each) => each instanceof Widget)) return [...widgets];
  throw badArgument("A pin's avoid option", 'an array of widgets', widgets);
}

function checkTarget(target: PinOptions['target']): PinOptions['target'] {
  if (target === undefined || target instanceof SceneNode) return target;
  if (typeof target?.length === 'number') return toVec3("A pin's target", target);
  throw badArgument("A pin's target", 'a point, a node or undefined', target);
}

/** Projects a point to -1..1 across the view, y up. A point behind the camera maps below the view, on its own side. */
function project({ eye, axes, halfExtents, camera }: View, point: Vec3Like): [x: number, y: number] {
  const offset = eye.map((at, axis) => point[axis] - at);
  const [right, up, back] = axes.map((axis) => vec3.dot(axis, offset));
  if (back >= 0) return [right / (halfExtents[0] * Math.max(back, 1e-6)), -2];
  const depth = camera.projection === 'orthographic' ? 1 : -back;
  return [right / (halfExtents[0] * depth), up / (halfExtents[1] * depth)];
}

/**
 * A column of widgets that follows a position in the 3D scene, as the main camera sees it. Use it for a name tag, a
 * health bar or a waypoint marker. Its `anchor`, by default `'bottom'`, is the point of the pin that is placed at that
 * position. Scene geometry never hides it.
 *
 * @example
 * ```ts
 * const pin = new Pin(this, { target: this.head });
 * new ProgressBar(pin, { label: 'Health', value: 1, width: 60 });
 * ```
 */
export class Pin extends Column {
  static override readonly [OPTION_NAMES]: readonly string[] = PIN_OPTIONS;

  #target: PinOptions['target'];
  /** The target's screen position, as fractions of the canvas size from its top left. */
  #screenPosition = [0, 0];
  #avoid: readonly Widget[];
  /** The rectangles of the avoided widgets in the last frame, in interface units. */
  #obstacles: Rect[] = [];

  /**
   * Creates an empty pin. To add a widget, pass the pin as that widget's owner.
   *
   * @param owner - A scene, an overlay, an entity or a parent widget. The widget is destroyed with its owner.
   * @param options - The target, and the options of a `Column`.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid.
   */
  constructor(owner: Owner, options: PinOptions = {}) {
    checkConstructorOptions(new.target, options, PIN_OPTIONS, owner);
    const { target, keepOnScreen = false, avoid = [], ...rest } = options;
    const checked = checkTarget(target);
    const avoided = checkAvoid(avoid);
    super(owner, { anchor: 'bottom', align: 'center', ...rest });
    this.#target = checked;
    this.#avoid = avoided;
    const uiRoot = this[UI_ROOT];
    const layoutNode = this[LAYOUT_NODE];
    layoutNode.setNeeded(false);
    layoutNode.behavior = {
      ...layoutNode.behavior,
      position: ({ width, height }, screenRect, available) => {
        const [anchorX, anchorY] = ANCHORS[layoutNode.placement.anchor ?? 'bottom'];
        const x = this.#screenPosition[0] * screenRect.width - anchorX * width;
        const y = this.#screenPosition[1] * screenRect.height - anchorY * height;
        if (!keepOnScreen) return nearestFreePlace({ x, y, width, height }, this.#obstacles, screenRect);
        const clamp = (at: number, start: number, spare: number): number =>
          Math.max(start, Math.min(at, start + spare));
        const clamped = {
          x: clamp(x, available.x, available.width - width),
          y: clamp(y, available.y, available.height - height),
          width,
          height,
        };
        return nearestFreePlace(clamped, this.#obstacles, available);
      },
    };
    if (isAlive(this)) uiRoot.frameEndCallbacks.set(layoutNode, () => this.#follow(keepOnScreen));
  }

  /** The point or node to follow. The pin is hidden if there is no target or the node has been destroyed. */
  get target(): PinOptions['target'] {
    return this.#target;
  }

  set target(target: PinOptions['target']) {
    this.#target = checkTarget(target);
  }

  /** The widgets that the pin moves to avoid. */
  get avoid(): readonly Widget[] {
    return this.#avoid;
  }

  set avoid(widgets: readonly Widget[]) {
    this.#avoid = checkAvoid(widgets);
  }

  #findObstacles(): void {
    if (this.#avoid.length + this.#obstacles.length === 0) return;
    const uiRoot = this[UI_ROOT];
    uiRoot.layOut();
    const obstacles = this.#avoid
      .filter((widget) => widget[LAYOUT_NODE].isShown)
      .map((widget) => scaled(widget.screenRect, 1 / uiRoot.scale))
      .filter(({ width, height }) => width > 0 && height > 0)
      .map((rect) => inset(rect, -CLEARANCE));
    const last = this.#obstacles;
    const isUnchanged = obstacles.length === last.length && obstacles.every((rect, i) => isSameRect(rect, last[i]));
    if (!isUnchanged) this[LAYOUT_NODE].invalidatePosition();
    this.#obstacles = obstacles;
  }

  /** Follows the interpolated position in the frame just drawn, so that the pin does not jitter against its target. */
  #follow(keepOnScreen: boolean): void {
    const layoutNode = this[LAYOUT_NODE];
    const target = this.#target;
    const world = this[LIFETIME].context.runtime.sceneState?.world;
    const drawn = (slot: number): Vec3Like | undefined => world?.matrices.translations.subarray(3 * slot, 3 * slot + 3);
    const point = target instanceof SceneNode ? isAlive(target) && drawn(target[SLOT]) : target;
    const view = world?.mainView;
    const [x, y] = point && view?.axes.length ? project(view, point) : [NaN, NaN];
    const shouldShow = keepOnScreen ? !Number.isNaN(x + y) : Math.abs(x) <= 1 && Math.abs(y) <= 1;
    layoutNode.setNeeded(shouldShow);
    if (!layoutNode.isShown) return;
    this.#findObstacles();
    const [left, top, width, height] = view?.camera.viewport ?? [0, 0, 1, 1];
    const at = [left + (width * (1 + x)) / 2, top + (height * (1 - y)) / 2];
    if (at[0] !== this.#screenPosition[0] || at[1] !== this.#screenPosition[1]) layoutNode.invalidatePosition();
    this.#screenPosition = at;
  }
}
