import { callable } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { Actions, Entity, ImmediateUi, pow } from '../../index.js';
import type { Gesture, Vec3 } from '../../index.js';
import type { GraphNode } from './graph.js';
import { GraphCamera } from './graph-camera.js';
import { GraphView, DRAGGED_NODES, IS_ON_SCREEN } from './graph-view.js';
import type { NodeRef } from './graph-view.js';
import { spacingOf } from './layouts.js';
import { Projection } from './projection.js';

/**
 * The behavior and callbacks of {@link GraphControls}. The callbacks do not report changes that the game makes directly
 * through the view.
 */
export interface GraphControlsOptions {
  /** Whether nodes can be dragged. @defaultValue `true` */
  drag?: boolean;
  /** Whether selecting nodes dims everything except those nodes and their neighbors. @defaultValue `true` */
  highlight?: boolean;
  /** Called when the pointer moves onto a node, or with `undefined` when it moves off all nodes. */
  onHover?: (node: GraphNode | undefined) => void;
  /** Called with the whole selection, which may be empty, after a click, a box selection, `find` or `goTo`. */
  onSelect?: (selection: GraphNode[]) => void;
  /** Called with the dragged nodes when they are released. */
  onDrop?: (nodes: GraphNode[]) => void;
}

/** A captured pointer press, and its position in the last tick. */
interface Press {
  readonly gesture: Gesture;
  readonly node: GraphNode | undefined;
  readonly isBox: boolean;
  x: number;
  y: number;
  hasMoved: boolean;
  dragged?: GraphNode[];
}

const HANDLERS = ['onHover', 'onSelect', 'onDrop'] as const;
/** A press that stays within this many CSS pixels is a click. */
const CLICK_TOLERANCE = 4;
/** Radians of orbit per pixel of drag. */
const ORBIT_SPEED = 0.006;
/** The pixels of wheel scroll that double the zoom. */
const WHEEL_PIXELS_PER_DOUBLING = 400;
/** `goTo` zooms in until neighboring nodes are at least this many pixels apart. */
const FOCUS_SPACING = 50;

/**
 * Mouse and touch controls for a {@link GraphView}: pan, zoom, orbit, select and drag.
 *
 * A drag pans a 2D graph and orbits a 3D graph. The other mouse buttons and two fingers always pan. The wheel and a
 * pinch zoom. A click selects a node, and nodes can be dragged. With Shift, a drag selects a box and a click toggles a
 * node in the selection. Only a {@link GraphCamera} is moved.
 *
 * @example
 * ```ts
 * new GraphControls(view, { onSelect: (nodes) => console.log(nodes.map((node) => node.label)) });
 * ```
 */
export class GraphControls extends Entity {
  /** Whether dragging the background selects a box, as it does with Shift. Set it on a device that has no keyboard. */
  boxSelect = false;
  readonly #view: GraphView;
  readonly #options: GraphControlsOptions;
  readonly #ui = new ImmediateUi(this);
  #presses: Press[] = [];
  /** The pointer position and camera state of the last hover test. */
  #hoverKey = '';

  /**
   * Creates the controls, which then capture every press on the view that no widget in front has taken.
   *
   * @param view - The view to control. It owns the controls.
   * @param options - The behavior and the callbacks.
   * @throws {@link ProsceniumError} `bad-argument` if `view` is not a `GraphView` or a callback is not a function, or
   *   `unknown-name` if an option is unknown.
   */
  constructor(view: GraphView, options: GraphControlsOptions = {}) {
    if (!(view instanceof GraphView)) throw badArgument('The owner of GraphControls', 'a GraphView', view);
    checkFields('The options of GraphControls', options, ['drag', 'highlight', ...HANDLERS]);
    for (const name of HANDLERS) if (options[name]) callable(name, options[name]);
    super(view);
    this.#view = view;
    this.#options = options;
    // Binding the button keeps the browser's menu from opening.
    new Actions(this, { slideGraph: ['MouseRight'] });
  }

  /**
   * Searches the labels and ids as {@link Graph.find} does, and calls `goTo` for the best match.
   *
   * @param text - The text to search for.
   * @returns The node, or `undefined` if no node matches.
   * @throws {@link ProsceniumError} `bad-argument` if `text` is not a string.
   */
  find(text: string): GraphNode | undefined {
    const [node] = this.#view.graph.find(text, 1);
    if (node) this.goTo(node);
    return node;
  }

  /**
   * Selects a node, centers the camera on it, and zooms in enough to read its label. If the node is folded into a
   * group, that group is unfolded first.
   *
   * @param node - A node, its id or a group.
   * @throws {@link ProsceniumError} `unknown-name` if no node has the id, or `bad-argument` if the node is not in this
   *   view.
   */
  goTo(node: NodeRef): void {
    const view = this.#view;
    const camera = this.#camera;
    if (typeof node === 'string' || !node?.members) view.unfold(node ?? '');
    camera?.centerOn(view.positionOf(node));
    camera?.magnify(Math.max(1, FOCUS_SPACING / spacingOf(view.graph) / camera.zoom));
    this.#select([node]);
  }

  override onReverse(): void {
    const view = this.#view;
    const { input } = this;
    if (!view[IS_ON_SCREEN]) return this.#endPresses(this.#presses);
    const gesture = input.grabPointer(({ x, y }) => view.camera.covers(x, y));
    if (gesture) {
      const { x, y, button } = gesture.start;
      const node = button === 0 && this.#presses.length === 0 ? view.nodeAt(x, y) : undefined;
      this.#presses.push({
        gesture,
        node,
        isBox: button === 0 && !node && (this.boxSelect || this.#isAdding),
        x,
        y,
        hasMoved: false,
      });
    }
    if (this.#presses.length > 1) this.#pinch(this.#presses[0], this.#presses[1]);
    else if (this.#presses.length > 0) this.#trackPress(this.#presses[0]);
    const ended = this.#presses.filter(({ gesture }) => gesture.state !== 'held');
    for (const press of ended) if (press.gesture.state === 'released') this.#release(press);
    this.#endPresses(ended);

    const { x, y, wheel } = input.pointer;
    if (wheel !== 0 && view.camera.covers(x, y))
      this.#camera?.magnify(pow(2, Math.max(-3, Math.min(-wheel / WHEEL_PIXELS_PER_DOUBLING, 3))), x, y);
    // A pointer that has never moved is at the corner.
    if (this.#presses.length === 0 && (x !== 0 || y !== 0)) this.#hover(x, y);
  }

  override onDestroy(): void {
    this.#view[DRAGGED_NODES] = [];
  }

  /** The view's camera, if it is a `GraphCamera`. The game moves any other camera itself. */
  get #camera(): GraphCamera | undefined {
    return this.#view.camera instanceof GraphCamera ? this.#view.camera : undefined;
  }

  get #isAdding(): boolean {
    return this.input.isDown('ShiftLeft') || this.input.isDown('ShiftRight');
  }

  #hover(x: number, y: number): void {
    const view = this.#view;
    const hoverKey = `${x} ${y} ${new Projection(view.camera).key}`;
    if (hoverKey === this.#hoverKey) return;
    this.#hoverKey = hoverKey;
    const old = view.hovered;
    const node = view.nodeAt(x, y);
    view.hovered = node;
    if (node !== old) this.#options.onHover?.(node);
  }

  #trackPress(press: Press): void {
    const { x, y, start, button } = press.gesture;
    press.hasMoved ||= Math.abs(x - start.x) + Math.abs(y - start.y) > CLICK_TOLERANCE;
    if (!press.hasMoved) return;
    const dx = x - press.x;
    const dy = y - press.y;
    press.x = x;
    press.y = y;
    if (press.isBox) this.#drawBox(press.gesture);
    else if (dx === 0 && dy === 0) return;
    else if (press.node && this.#options.drag !== false) this.#drag(press, press.node, dx, dy);
    else if (this.#view.dimensions === 3 && button === 0) this.#camera?.orbit(-dx * ORBIT_SPEED, -dy * ORBIT_SPEED);
    else this.#camera?.slide(dx, dy);
  }

  /** Drags in the plane that faces the camera, so that the node stays under the pointer. A selection moves together. */
  #drag(press: Press, node: GraphNode, dx: number, dy: number): void {
    const view = this.#view;
    // A group may have been unfolded meanwhile.
    if ((press.dragged ?? [node]).some((each) => each.members && !view.nodes.includes(each))) return;
    if (!press.dragged) {
      const { selection } = view;
      press.dragged = selection.includes(node) ? selection : [node];
      view[DRAGGED_NODES] = press.dragged.flatMap((each) => each.members ?? [each]);
    }
    const projection = new Projection(view.camera);
    const right = view.camera.getWorldAxis('x');
    const up = view.camera.getWorldAxis('y');
    projection.project(view.positionOf(node), 0);
    const moved = (from: Vec3): number[] =>
      from.map((part, axis) => part + (right[axis] * dx - up[axis] * dy) / projection.scale);
    for (const each of press.dragged) view.move(each, moved(view.positionOf(each)));
  }

  #pinch(a: Press, b: Press): void {
    const measure = (p: { x: number; y: number }, q: { x: number; y: number }): number[] => [
      (p.x + q.x) / 2,
      (p.y + q.y) / 2,
      Math.max(1, Math.sqrt((p.x - q.x) ** 2 + (p.y - q.y) ** 2)),
    ];
    const [oldX, oldY, oldSpread] = measure(a, b);
    const [x, y, spread] = measure(a.gesture, b.gesture);
    this.#camera?.slide(x - oldX, y - oldY).magnify(spread / oldSpread, x, y);
    for (const press of [a, b])
      Object.assign(press, { x: press.gesture.x, y: press.gesture.y, hasMoved: true, node: undefined, isBox: false });
  }

  #drawBox({ x, y, start }: Gesture): void {
    const unit = this.#ui.width / this.#ui.screenRect.width || 1;
    this.#ui.rect({
      x: Math.min(x, start.x) * unit,
      y: Math.min(y, start.y) * unit,
      width: Math.abs(x - start.x) * unit,
      height: Math.abs(y - start.y) * unit,
      color: 'rgb(120 170 255 / 0.25)',
    });
  }

  #release({ gesture: { x, y, start, button }, node, isBox, hasMoved }: Press): void {
    const view = this.#view;
    if (button !== 0 || (hasMoved && !isBox) || (node?.members && !view.nodes.includes(node))) return;
    const old = this.#isAdding ? view.selection : [];
    if (hasMoved) this.#select([...old, ...view.nodesIn(start.x, start.y, x, y)]);
    else if (!node) this.#select(old);
    else if (old.includes(node)) this.#select(old.filter((each) => each !== node));
    else this.#select([...old, node]);
  }

  #endPresses(presses: readonly Press[]): void {
    this.#presses = this.#presses.filter((press) => !presses.includes(press));
    for (const { dragged } of presses) {
      if (!dragged) continue;
      this.#view[DRAGGED_NODES] = [];
      this.#options.onDrop?.(dragged);
    }
  }

  #select(nodes: readonly NodeRef[]): void {
    const view = this.#view.select(nodes);
    if (this.#options.highlight !== false) view.highlight(nodes);
    this.#options.onSelect?.(view.selection);
  }
}
