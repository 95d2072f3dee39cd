import { callable } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { Actions, Entity, ImmediateUi, pow } from '../../index.js';
import type { Gesture, Vec3 } from '../../index.js';
import type { GraphNode } from './graph.js';
import { GraphCamera } from './graph-camera.js';
import { GraphView, HELD, IS_SEEN } from './graph-view.js';
import type { NodeRef } from './graph-view.js';
import { spacingOf } from './layouts.js';
import { Projection } from './projection.js';

/** What `new GraphControls` takes. */
export interface GraphControlsOptions {
  /** Whether nodes can be dragged, and whether a selection dims all but its neighbours. Both are true by default. */
  drag?: boolean;
  highlight?: boolean;
  /** Each hears what the player does, and not what the game does through the view. */
  onHover?: (node: GraphNode | undefined) => void;
  onSelect?: (selection: GraphNode[]) => void;
  /** When nodes that have been dragged are let go. */
  onDrop?: (nodes: GraphNode[]) => void;
}

/** A press that has been taken, and where it was in the last tick. */
interface Hold {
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
const STILL = 4;
/** Radians for each pixel, and the pixels of the wheel that double the zoom. */
const TURN = 0.006;
const WHEEL = 400;
/** A node that is found is brought to at least this many pixels between neighbours. */
const NEAR = 50;

/**
 * The mouse and fingers, on a view. A drag pans a flat graph and orbits a deep one, where the other buttons pan; the wheel
 * and a pinch zoom. A click selects, a node can be dragged, and with Shift a drag selects a box and a click adds.
 */
export class GraphControls extends Entity {
  /** Makes a drag select a box, as Shift does, for a device with no keys. */
  boxSelect = false;
  readonly #view: GraphView;
  readonly #options: GraphControlsOptions;
  readonly #ui = new ImmediateUi(this);
  #holds: Hold[] = [];
  /** What the hovered node was last looked for with. */
  #looked = '';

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

  /** Selects the node whose name fits some text best, and goes to it. It returns that node, if there is one. */
  find(text: string): GraphNode | undefined {
    const [node] = this.#view.graph.find(text, 1);
    if (node) this.goTo(node);
    return node;
  }

  /** Unfolds a node, selects it, and brings it to the middle, near enough to read. */
  goTo(node: NodeRef): void {
    const view = this.#view;
    const camera = this.#camera;
    if (typeof node === 'string' || !node?.members) view.unfold(node ?? '');
    camera?.centerOn(view.positionOf(node));
    camera?.magnify(Math.max(1, NEAR / spacingOf(view.graph) / camera.zoom));
    this.#select([node]);
  }

  override onReverse(): void {
    const view = this.#view;
    const { input } = this;
    if (!view[IS_SEEN]) return this.#letGo(this.#holds);
    const gesture = input.grabPointer(({ x, y }) => view.camera.covers(x, y));
    if (gesture) {
      const { x, y, button } = gesture.start;
      const node = button === 0 && this.#holds.length === 0 ? view.nodeAt(x, y) : undefined;
      this.#holds.push({
        gesture,
        node,
        isBox: button === 0 && !node && (this.boxSelect || this.#isAdding),
        x,
        y,
        hasMoved: false,
      });
    }
    if (this.#holds.length > 1) this.#pinch(this.#holds[0], this.#holds[1]);
    else if (this.#holds.length > 0) this.#follow(this.#holds[0]);
    const ended = this.#holds.filter(({ gesture }) => gesture.state !== 'held');
    for (const hold of ended) if (hold.gesture.state === 'released') this.#release(hold);
    this.#letGo(ended);

    const { x, y, wheel } = input.pointer;
    if (wheel !== 0 && view.camera.covers(x, y))
      this.#camera?.magnify(pow(2, Math.max(-3, Math.min(-wheel / WHEEL, 3))), x, y);
    // A pointer that has never moved is at the corner.
    if (this.#holds.length === 0 && (x !== 0 || y !== 0)) this.#hover(x, y);
  }

  override onDestroy(): void {
    this.#view[HELD] = [];
  }

  /** A camera that the game gave the view is the game's to move. */
  get #camera(): GraphCamera | undefined {
    return this.#view.camera instanceof GraphCamera ? this.#view.camera : undefined;
  }

  get #isAdding(): boolean {
    return this.input.isDown('ShiftLeft') || this.input.isDown('ShiftRight');
  }

  #hover(x: number, y: number): void {
    const view = this.#view;
    if (this.#looked === (this.#looked = `${x} ${y} ${new Projection(view.camera).key}`)) return;
    const old = view.hovered;
    const node = view.nodeAt(x, y);
    view.hovered = node;
    if (node !== old) this.#options.onHover?.(node);
  }

  #follow(hold: Hold): void {
    const { x, y, start, button } = hold.gesture;
    if (!(hold.hasMoved ||= Math.abs(x - start.x) + Math.abs(y - start.y) > STILL)) return;
    const dx = x - hold.x;
    const dy = y - hold.y;
    hold.x = x;
    hold.y = y;
    if (hold.isBox) this.#drawBox(hold.gesture);
    else if (dx === 0 && dy === 0) return;
    else if (hold.node && this.#options.drag !== false) this.#drag(hold, hold.node, dx, dy);
    else if (this.#view.dimensions === 3 && button === 0) this.#camera?.orbit(-dx * TURN, -dy * TURN);
    else this.#camera?.slide(dx, dy);
  }

  /** In the plane that faces the camera, so that the node stays under the pointer. A selection goes together. */
  #drag(hold: Hold, node: GraphNode, dx: number, dy: number): void {
    const view = this.#view;
    // A group may have been unfolded meanwhile.
    if ((hold.dragged ?? [node]).some((each) => each.members && !view.nodes.includes(each))) return;
    if (!hold.dragged) {
      const { selection } = view;
      hold.dragged = selection.includes(node) ? selection : [node];
      view[HELD] = hold.dragged.flatMap((each) => each.members ?? [each]);
    }
    const lens = new Projection(view.camera);
    const right = view.camera.getWorldAxis('x');
    const up = view.camera.getWorldAxis('y');
    lens.project(view.positionOf(node), 0);
    const moved = (from: Vec3): number[] =>
      from.map((part, axis) => part + (right[axis] * dx - up[axis] * dy) / lens.scale);
    for (const each of hold.dragged) view.move(each, moved(view.positionOf(each)));
  }

  #pinch(a: Hold, b: Hold): void {
    const measure = (p: { x: number; y: number }, q: { x: number; y: number }): number[] => [
      (p.x + q.x) / 2,
      (p.y + q.y) / 2,
      Math.max(1, Math.sqrt((p.x - q.x) ** 2 + (p.y - q.y) ** 2)),
    ];
    const [oldX, oldY, oldSpread] = measure(a, b);
    const [x, y, spread] = measure(a.gesture, b.gesture);
    this.#camera?.slide(x - oldX, y - oldY).magnify(spread / oldSpread, x, y);
    for (const hold of [a, b])
      Object.assign(hold, { x: hold.gesture.x, y: hold.gesture.y, hasMoved: true, node: undefined, isBox: false });
  }

  #drawBox({ x, y, start }: Gesture): void {
    const unit = this.#ui.width / this.#ui.screenRect.width || 1;
    const [left, top, width, height] = [
      Math.min(x, start.x),
      Math.min(y, start.y),
      Math.abs(x - start.x),
      Math.abs(y - start.y),
    ].map((part) => part * unit);
    this.#ui.rect({ x: left, y: top, width, height, color: 'rgb(120 170 255 / 0.25)' });
  }

  #release({ gesture: { x, y, start, button }, node, isBox, hasMoved }: Hold): void {
    const view = this.#view;
    if (button !== 0 || (hasMoved && !isBox) || (node?.members && !view.nodes.includes(node))) return;
    const old = this.#isAdding ? view.selection : [];
    if (hasMoved) this.#select([...old, ...view.nodesIn(start.x, start.y, x, y)]);
    else this.#select(!node ? old : old.includes(node) ? old.filter((each) => each !== node) : [...old, node]);
  }

  #letGo(holds: readonly Hold[]): void {
    this.#holds = this.#holds.filter((hold) => !holds.includes(hold));
    for (const { dragged } of holds) {
      if (!dragged) continue;
      this.#view[HELD] = [];
      this.#options.onDrop?.(dragged);
    }
  }

  #select(nodes: readonly NodeRef[]): void {
    const view = this.#view.select(nodes);
    if (this.#options.highlight !== false) view.highlight(nodes);
    this.#options.onSelect?.(view.selection);
  }
}
