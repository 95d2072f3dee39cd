import { badArgument } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { SLOT } from '../../scene/transform-node.js';
import { SceneNode } from '../../scene/scene-node.js';
import { isAlive } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { dot, toVec3 } from '../../core/math/vectors.js';
import type { Vec3Like } from '../../core/math/vectors.js';
import type { Rect } from '../../platform/accessibility-port.js';
import type { View } from '../../render/view.js';
import { Column } from './containers.js';
import type { ContainerOptions } from './containers.js';
import { inset, isSameRect, nearestFreePlace, scaled } from './rects.js';
import { ANCHORS } from './layout-node.js';
import { BOARD, SEAT, Widget } from './widget.js';

/** What `new Pin` takes. */
export interface PinOptions extends ContainerOptions {
  /** A point in the world, or a node. */
  target?: Vec3Like | SceneNode;
  /** Holds it at the edge that its target is beyond. Otherwise, the default, it is hidden while that is out of view. */
  keepOnScreen?: boolean;
  /** Widgets of any layer, such as the panels of a HUD, that it moves aside from while they show. Default: none. */
  avoid?: readonly Widget[];
}

/** Between a pin and a widget that it avoids, in interface units. */
const CLEARANCE = 4;

function checkAvoid(widgets: readonly Widget[]): readonly Widget[] {
  if (Array.isArray(widgets) && widgets.every((each) => each instanceof Widget)) return [...widgets];
  throw badArgument('What a pin avoids', 'an array of widgets', widgets);
}

function checkTarget(target: PinOptions['target']): PinOptions['target'] {
  if (target === undefined || target instanceof SceneNode) return target;
  if (typeof target?.length === 'number') return toVec3("A pin's target", target);
  throw badArgument("A pin's target", 'a point, a node or undefined', target);
}

/** From -1 to 1 across the view, with y up. What is behind the camera is put under it, towards its side. */
function project({ eye, axes, half, lens }: View, point: Vec3Like): [x: number, y: number] {
  const offset = eye.map((at, axis) => point[axis] - at);
  const [right, up, back] = axes.map((axis) => dot(axis, offset));
  if (back >= 0) return [right / (half[0] * Math.max(back, 1e-6)), -2];
  const depth = lens.projection === 'orthographic' ? 1 : -back;
  return [right / (half[0] * depth), up / (half[1] * depth)];
}

/**
 * A column that follows a place in the scene, as the main camera shows it: a name, a health bar, a waypoint. Its `anchor`,
 * by default `'bottom'`, is the point of it that lies on that place. Nothing in the scene hides it.
 *
 * @example new ProgressBar(new Pin(this, { target: this.head }), { label: 'Health', width: 60 });
 */
export class Pin extends Column {
  #target: PinOptions['target'];
  /** As shares of the canvas, from its top left. */
  #at = [0, 0];
  #avoid: readonly Widget[];
  /** Where those were in the last frame, in interface units. */
  #obstacles: Rect[] = [];

  constructor(owner: Owner, { target, keepOnScreen = false, avoid = [], ...options }: PinOptions = {}) {
    const checked = checkTarget(target);
    const avoided = checkAvoid(avoid);
    super(owner, { anchor: 'bottom', align: 'center', ...options });
    this.#target = checked;
    this.#avoid = avoided;
    const board = this[BOARD];
    const seat = this[SEAT];
    seat.setNeeded(false);
    seat.conduct = {
      ...seat.conduct,
      roam: ({ width, height }, whole, room) => {
        const [across, down] = ANCHORS[seat.placement.anchor ?? 'bottom'];
        const x = this.#at[0] * whole.width - across * width;
        const y = this.#at[1] * whole.height - down * height;
        if (!keepOnScreen) return nearestFreePlace({ x, y, width, height }, this.#obstacles, whole);
        const hold = (at: number, start: number, spare: number): number => Math.max(start, Math.min(at, start + spare));
        const held = {
          x: hold(x, room.x, room.width - width),
          y: hold(y, room.y, room.height - height),
          width,
          height,
        };
        return nearestFreePlace(held, this.#obstacles, room);
      },
    };
    if (isAlive(this)) board.latecomers.set(seat, () => this.#follow(keepOnScreen));
  }

  /** With none, or with a node that has gone, it is hidden. */
  get target(): PinOptions['target'] {
    return this.#target;
  }

  set target(target: PinOptions['target']) {
    this.#target = checkTarget(target);
  }

  /** The widgets that it moves aside from. */
  get avoid(): readonly Widget[] {
    return this.#avoid;
  }

  set avoid(widgets: readonly Widget[]) {
    this.#avoid = checkAvoid(widgets);
  }

  #findObstacles(): void {
    if (this.#avoid.length + this.#obstacles.length === 0) return;
    const board = this[BOARD];
    board.layOut();
    const obstacles = this.#avoid
      .filter((widget) => widget[SEAT].isShown)
      .map((widget) => scaled(widget.screenRect, 1 / board.scale))
      .filter(({ width, height }) => width > 0 && height > 0)
      .map((rect) => inset(rect, -CLEARANCE));
    const last = this.#obstacles;
    const isUnchanged = obstacles.length === last.length && obstacles.every((rect, i) => isSameRect(rect, last[i]));
    if (!isUnchanged) board.touch('layout');
    this.#obstacles = obstacles;
  }

  /** It goes by the picture just drawn, which is between two ticks, so it does not shake against what it marks. */
  #follow(keepOnScreen: boolean): void {
    const seat = this[SEAT];
    const target = this.#target;
    const world = this[LIFETIME].context.runtime.stage?.world;
    const drawn = (slot: number): Vec3Like | undefined => world?.matrices.translations.subarray(3 * slot, 3 * slot + 3);
    const point = target instanceof SceneNode ? isAlive(target) && drawn(target[SLOT]) : target;
    const view = world?.main;
    const [x, y] = point && view?.axes.length ? project(view, point) : [NaN, NaN];
    const isWanted = keepOnScreen ? !Number.isNaN(x + y) : Math.abs(x) <= 1 && Math.abs(y) <= 1;
    seat.setNeeded(isWanted);
    if (!isWanted || !this.visible) return;
    this.#findObstacles();
    const [left, top, width, height] = view?.lens.viewport ?? [0, 0, 1, 1];
    const at = [left + (width * (1 + x)) / 2, top + (height * (1 - y)) / 2];
    if (at[0] !== this.#at[0] || at[1] !== this.#at[1]) this[BOARD].touch('layout');
    this.#at = at;
  }
}
