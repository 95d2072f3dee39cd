import * as vec3 from 'gl-matrix/vec3';
import { inRange, positive } from '../../core/checks.js';
import { Lines } from '../../scene/lines.js';
import type { Mesh } from '../../scene/mesh.js';
import { SceneNode } from '../../scene/scene-node.js';
import { Component } from '../../engine/component.js';
import { sceneStateOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { toLinear } from '../../core/math/color.js';
import type { Color, Rgba } from '../../core/math/color.js';
import { quatLength, toVec3 } from '../../core/math/vectors.js';
import type { Bounds, QuatLike, Vec3, Vec3Like } from '../../core/math/vectors.js';
import { checkOptions } from '../../core/options.js';
import { frameAt, transformToWorld } from '../../features/physics/frame.js';
import type { Frame } from '../../features/physics/frame.js';
import { TOOL } from '../../engine/protocols/tool-ownership.js';
import { boxWire, capsuleWire } from './wires.js';
import type { Wire } from './wires.js';

/** The color and duration of a {@link DebugDraw} shape. */
export interface DebugStyle {
  /** The color of the lines. @defaultValue `'#40ff70'`, a bright green */
  color?: Color;
  /** How long the shape stays, in seconds of game time. With 0, it stays until the next tick. @defaultValue 0 */
  duration?: number;
}

const DEBUG_STYLE_OPTIONS = ['color', 'duration'] as const;

const AXES = [
  ['x', '#ff4040'],
  ['y', '#40e040'],
  ['z', '#4080ff'],
] as const;

/** @internal */
export function transformWire(wire: Wire, frame: Frame): Wire {
  const point = new Float64Array(3);
  return wire.map((local) => {
    point.set(local);
    transformToWorld(frame, point, 0, point, 0);
    return [point[0], point[1], point[2]];
  });
}

/** @internal Lines store 32-bit floats, so points are stored relative to the first, to stay precise anywhere. */
export function showWires(lines: Lines, wires: Iterable<{ wire: Wire; color: Readonly<Rgba> | string }>): void {
  let origin: Vec3 | undefined;
  const toRelative = (point: Vec3): Vec3Like => {
    origin ??= point;
    return vec3.subtract([0, 0, 0], point, origin);
  };
  lines.clear();
  for (const { wire, color } of wires) {
    const linear = toLinear('A color', color);
    for (let i = 0; i < wire.length; i += 2)
      lines.add({ from: toRelative(wire[i]), to: toRelative(wire[i + 1]), color: linear });
  }
  if (origin) lines.teleport(origin);
}

/** Owns the lines, and marks them as not part of the game. */
class DebugLinesOwner extends Component {
  readonly [TOOL] = true;
}

const BOX_OPTIONS = [...DEBUG_STYLE_OPTIONS, 'rotation'] as const;

const AXES_OPTIONS = ['duration'] as const;

/**
 * Draws debug lines and wireframe shapes in world space, on top of the scene, like gizmos in Unity. A shape lasts for
 * one tick unless it has a `duration`.
 *
 * @example
 * ```ts
 * this.scene.use(DebugDraw).line(from, to).sphere(hit.point, 0.1, { color: 'red', duration: 2 });
 * ```
 */
export class DebugDraw {
  /** @internal */
  readonly phase = 'input';
  #shapes: { wire: Wire; color: Rgba; left: number }[] = [];
  #isUpToDate = true;

  /**
   * Creates the debug lines of a scene. Call `scene.use(DebugDraw)` instead of this constructor.
   *
   * @param scene - The scene to draw in.
   * @throws {@link ProsceniumError} `no-scene` if it is used on the engine.
   */
  constructor(scene: Owner) {
    const { world } = sceneStateOf(scene, 'DebugDraw');
    const lines = new Lines(new DebugLinesOwner(scene), { onTop: true, width: 2, sort: false });
    world.beforeUpdate.add(() => {
      if (!this.#isUpToDate) showWires(lines, this.#shapes);
      this.#isUpToDate = true;
    });
  }

  /** The number of line segments that are currently shown. */
  get count(): number {
    return this.#shapes.reduce((sum, { wire }) => sum + wire.length / 2, 0);
  }

  /**
   * Draws a line segment.
   *
   * @param from - The start, in world space.
   * @param to - The end, in world space.
   * @param style - The color and duration.
   * @returns This object, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a point or the style is invalid.
   */
  line(from: Vec3Like, to: Vec3Like, style?: DebugStyle): this {
    checkOptions('DebugDraw.line', style, DEBUG_STYLE_OPTIONS);
    return this.#add([toVec3("A line's from", from), toVec3("A line's to", to)], style);
  }

  /**
   * Draws the edges of a box.
   *
   * @param center - The center, in world space.
   * @param size - The full extent along each of the box's axes, in meters.
   * @param style - The color and duration.
   * @param style.rotation - The box's rotation, as a quaternion. By default, the box is aligned with the world's axes.
   * @returns This object, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if a vector or the style is invalid.
   */
  box(center: Vec3Like, size: Vec3Like, style: DebugStyle & { rotation?: QuatLike } = {}): this {
    checkOptions('DebugDraw.box', style, BOX_OPTIONS);
    const { rotation = [0, 0, 0, 1] } = style;
    const length = quatLength("A box's rotation", rotation);
    const frame = frameAt(
      toVec3("A box's center", center),
      Array.from(rotation, (part) => part / length),
    );
    return this.#add(transformWire(boxWire(toVec3("A box's size", size).map((side) => side / 2)), frame), style);
  }

  /**
   * Draws a sphere as three circles.
   *
   * @param center - The center, in world space.
   * @param radius - The radius, in meters. Greater than 0.
   * @param style - The color and duration.
   * @returns This object, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the center, the radius or the style is invalid.
   */
  sphere(center: Vec3Like, radius: number, style?: DebugStyle): this {
    checkOptions('DebugDraw.sphere', style, DEBUG_STYLE_OPTIONS);
    const frame = frameAt(toVec3("A sphere's center", center), [0, 0, 0, 1]);
    return this.#add(transformWire(capsuleWire(positive("A sphere's radius", radius)), frame), style);
  }

  /**
   * Draws x, y and z axes in red, green and blue.
   *
   * @param at - A node, to draw its own axes, or a point, to draw the world's axes there.
   * @param length - The length of each axis, in meters. Greater than 0. The default is 1.
   * @param options - The duration.
   * @returns This object, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the point, the length or the duration is invalid.
   */
  axes(at: SceneNode | Vec3Like, length = 1, options: Pick<DebugStyle, 'duration'> = {}): this {
    checkOptions('DebugDraw.axes', options, AXES_OPTIONS);
    const { duration } = options;
    const origin = at instanceof SceneNode ? at.getWorldPosition() : toVec3('The origin of the axes', at);
    positive("An axis's length", length);
    AXES.forEach(([name, color], i) => {
      const direction = at instanceof SceneNode ? at.getWorldAxis(name) : [0, 1, 2].map((axis) => Number(axis === i));
      this.line(origin, vec3.scaleAndAdd([0, 0, 0], origin, direction, length), { color, duration });
    });
    return this;
  }

  /**
   * Draws an axis-aligned bounding box.
   *
   * @param of - A mesh, to draw its world-space bounding box, or any `{ min, max }`.
   * @param style - The color and duration.
   * @returns This object, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the bounds are not finite, or the style is invalid.
   */
  bounds(of: Mesh | Bounds, style?: DebugStyle): this {
    checkOptions('DebugDraw.bounds', style, DEBUG_STYLE_OPTIONS);
    const box = of instanceof SceneNode ? of.getWorldBounds() : of;
    const min = toVec3("A box's min", box?.min);
    const max = toVec3("A box's max", box.max);
    return this.box(
      min.map((low, axis) => (low + max[axis]) / 2),
      vec3.subtract([0, 0, 0], max, min),
      style,
    );
  }

  /** @internal */
  onTick(dt: number): void {
    const { length } = this.#shapes;
    for (const shape of this.#shapes) shape.left -= dt;
    if (length > 0) this.#shapes = this.#shapes.filter((shape) => shape.left > 1e-9);
    this.#isUpToDate &&= this.#shapes.length === length;
  }

  #add(wire: Wire, { color = '#40ff70', duration = 0 }: DebugStyle = {}): this {
    this.#shapes.push({
      wire,
      color: toLinear('A color', color),
      left: inRange("A debug shape's duration", duration, 0),
    });
    this.#isUpToDate = false;
    return this;
  }
}
