import { integer, vector } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { assetsOf, Entity, ImmediateUi, isAlive, linearColor, Points } from '../../index.js';
import type { Bounds, Camera, Owner, Vec3, Vec3Like } from '../../index.js';
import { GraphRenderer } from './graph-renderer.js';
import type { Glow } from './graph-renderer.js';
import { Flash, Pulse } from './flash.js';
import type { FlashOptions, PulseOptions } from './flash.js';
import { cellsOf, fold } from './aggregated-graph.js';
import type { AggregatedGraph } from './aggregated-graph.js';
import type { Graph, GraphLink, GraphNode } from './graph.js';
import { GraphCamera } from './graph-camera.js';
import { Labels } from './labels.js';
import { boundsOf, checkPositions, clusterLayout, fileLayout } from './layouts.js';
import { laneAt, seatAt, seatsIn } from './picking.js';
import { Projection } from './projection.js';
import { styleGraph } from './styles.js';
import type { Styles } from './styles.js';
import { checkLook, checkView } from './view-options.js';
import type { GraphStyleOptions, GraphViewOptions } from './view-options.js';

/** @internal The nodes that are being dragged, and the layout that is moving the rest. */
export const HELD = /* @__PURE__ */ Symbol('held');
/** @internal */
export const ARRANGER = /* @__PURE__ */ Symbol('arranger');
/** @internal */
export const IS_SEEN = /* @__PURE__ */ Symbol('is seen');

/** A node, a group, or a node's id. */
export type NodeRef = GraphNode | string;

const MAX_LEVEL = 16;

/**
 * A graph on screen: its nodes in one draw, its links in another, and labels for what is near. A position is a place in the
 * scene, so in two dimensions y is up.
 *
 * @example
 * readonly view = new GraphView(this, graph, { nodeStyle: ({ data }) => ({ shape: data.admin ? 'diamond' : 'circle' }) });
 * readonly controls = new GraphControls(this.view);
 */
export class GraphView extends Entity {
  readonly graph: Graph;
  readonly camera: Camera;
  /** @internal */
  [HELD]: readonly GraphNode[] = [];
  /** @internal */
  [ARRANGER]: Entity | undefined;

  readonly #positions: Float64Array;
  readonly #ui = new ImmediateUi(this);
  readonly #flashes = new Map<GraphNode | GraphLink, Flash>();
  readonly #pulses = new Set<Pulse>();
  #dots: Points | undefined;
  #look: GraphStyleOptions & { dimensions: 2 | 3 };
  #styles: Styles;
  #labels: Labels;
  #groups: readonly GraphNode[] = [];
  #groupSize = Infinity;
  #folding!: AggregatedGraph;
  #drawing!: GraphRenderer;
  #selection: GraphNode[] = [];
  #highlighted: GraphNode[] = [];
  /** What the labels were last chosen for. */
  #seen = '';

  constructor(owner: Owner, graph: Graph, options: GraphViewOptions = {}) {
    checkView(graph, options);
    const { positions, camera, ...look } = options;
    if (typeof look.model === 'string') assetsOf(owner).models.get(look.model);
    const styles = styleGraph(graph, look);
    const dimensions = look.dimensions ?? (graph.nodes.some((node) => node.position?.[2]) ? 3 : 2);
    super(owner);
    this.graph = graph;
    this.#look = { ...look, dimensions };
    this.#styles = styles;
    this.#labels = new Labels(look.labels || {});
    this.#positions = positions
      ? Float64Array.from(positions)
      : (fileLayout(graph) ?? clusterLayout(graph, { dimensions }));
    this.camera = camera ?? new GraphCamera(this);
    this.#redraw();
    if (!camera) this.fit();
  }

  get dimensions(): 2 | 3 {
    return this.#look.dimensions;
  }

  /** A hidden view keeps all of its state, and its controls take no input. */
  get visible(): boolean {
    return this.#ui.visible;
  }

  set visible(visible: boolean) {
    this.#ui.visible = this.#drawing.root.visible = visible;
  }

  /** Those that are drawn: groups first, and then the nodes that are in none. */
  get nodes(): readonly GraphNode[] {
    return this.#folding.nodes;
  }

  /** The links that are drawn, each with its two ends and all of the graph's that it stands for. */
  get bundles(): { source: GraphNode; target: GraphNode; links: GraphLink[] }[] {
    const { lanes, firsts, nodes, seats } = this.#folding;
    const bundles = Array.from(firsts, (first) => {
      const { source, target } = this.graph.links[first];
      return { source: nodes[seats[source.index]], target: nodes[seats[target.index]], links: [] as GraphLink[] };
    });
    for (const link of this.graph.links) bundles[lanes[link.index]]?.links.push(link);
    return bundles;
  }

  /** A copy: x, y and z for each of the graph's nodes, folded or not. */
  get positions(): Float64Array {
    return this.#positions.slice();
  }

  /** Of all that is drawn. */
  get bounds(): Bounds {
    const { places, sizes } = this.#drawing;
    const { min, max } = boundsOf(places);
    const margin = sizes.reduce((a, b) => Math.max(a, b), 0) / 2;
    return { min: min.map((part) => part - margin) as Vec3, max: max.map((part) => part + margin) as Vec3 };
  }

  /** It is drawn larger, and has a label. */
  get hovered(): GraphNode | undefined {
    return this.nodes[this.#drawing.hovered];
  }

  set hovered(node: NodeRef | undefined) {
    const drawing = this.#drawing;
    const seats = [drawing.hovered, node === undefined ? -1 : this.#seatOf(node)];
    if (seats[0] === (drawing.hovered = seats[1])) return;
    for (const seat of seats) if (seat >= 0) drawing.paintNode(seat);
    this.#seen = '';
  }

  get selection(): GraphNode[] {
    return [...this.#drawing.selected].map((seat) => this.nodes[seat]);
  }

  /** Changes how it looks, and asks the styles again. With no changes, it does only that. */
  set(changes: GraphStyleOptions = {}): this {
    checkLook(changes);
    const look = { ...this.#look, ...changes, dimensions: changes.dimensions ?? this.dimensions };
    if (typeof look.model === 'string') assetsOf(this).models.get(look.model);
    this.#styles = styleGraph(this.graph, look);
    this.#look = look;
    this.#labels = new Labels(look.labels || {});
    return this.#redraw();
  }

  /** Moves every node at once, as to a layout's positions, and ends any `ForceLayout`. */
  setPositions(positions: ArrayLike<number>): this {
    checkPositions(this.graph, positions);
    this[ARRANGER]?.destroy();
    this.#positions.set(positions);
    this.#drawing.place(this.#positions);
    return this.#suitCamera();
  }

  /** A group's is the middle of its members. */
  positionOf(node: NodeRef): Vec3 {
    const { index } = this.#resolve(node);
    const [from, at] = index < 0 ? [this.#drawing.places, 3 * this.#seatOf(node)] : [this.#positions, 3 * index];
    return [from[at], from[at + 1], from[at + 2]];
  }

  /** Moves a node, or a group with its members. Its links follow, with nothing uploaded for them. */
  move(node: NodeRef, position: Vec3Like): this {
    const own = this.#resolve(node);
    const from = this.positionOf(node);
    vector('A position', position);
    for (const { index } of own.members ?? [own])
      for (let axis = 0; axis < 3; axis++)
        this.#positions[3 * index + axis] = position[axis] + (this.#positions[3 * index + axis] - from[axis]);
    this.#drawing.place(this.#positions, this.#seatOf(own));
    this.#seen = '';
    return this;
  }

  /** Has its own camera show all of it. */
  fit(): this {
    if (this.camera instanceof GraphCamera) this.camera.frame(this.bounds);
    return this;
  }

  /** Makes these the selection. */
  select(nodes: readonly NodeRef[]): this {
    const drawing = this.#drawing;
    const seats = new Set(this.#seatsOf(nodes));
    const changed = [...drawing.selected, ...seats].filter((seat) => seats.has(seat) !== drawing.selected.has(seat));
    this.#selection = nodes.flatMap((node) => this.#membersOf(node));
    drawing.selected.clear();
    for (const seat of seats) drawing.selected.add(seat);
    for (const seat of changed) drawing.paintNode(seat);
    this.#seen = '';
    return this;
  }

  /** Dims everything but these, their links and their neighbours. With none, nothing is dimmed. */
  highlight(nodes: readonly NodeRef[]): this {
    const centres = this.#seatsOf(nodes);
    const { seats } = this.#folding;
    if (centres.length === 0 && !this.#drawing.lit) return this;
    const lit = new Set(centres);
    this.#highlighted = nodes.flatMap((node) => this.#membersOf(node));
    for (const member of centres.flatMap((seat) => this.#membersOf(this.nodes[seat])))
      for (const { index } of this.graph.neighborsOf(member)) lit.add(seats[index]);
    this.#drawing.highlight(centres, lit.size > 0 ? lit : undefined);
    this.#seen = '';
    return this;
  }

  /** The node or the group at a point of the canvas, in CSS pixels, or within a few of it. */
  nodeAt(x: number, y: number): GraphNode | undefined {
    return this.camera.covers(x, y) ? this.nodes[seatAt(this.#drawing, new Projection(this.camera), x, y)] : undefined;
  }

  /** Those whose middles are between two corners. */
  nodesIn(x1: number, y1: number, x2: number, y2: number): GraphNode[] {
    return seatsIn(this.#drawing, new Projection(this.camera), [x1, y1, x2, y2]).map((seat) => this.nodes[seat]);
  }

  /** Of a bundle, its first link. */
  linkAt(x: number, y: number): GraphLink | undefined {
    return this.graph.links[
      this.#folding.firsts[laneAt(this.graph, this.#folding, this.#drawing, new Projection(this.camera), x, y)]
    ];
  }

  /** Lays a grid of 2 to the power of `level` cells a side over it, and folds the nodes in each cell into one group. */
  fold(level: number): this {
    const positions =
      this.dimensions === 3 ? this.#positions : this.#positions.map((part, i) => (i % 3 < 2 ? part : 0));
    const { side, groups } = cellsOf(this.graph, positions, integer('The level to fold at', level, 0, MAX_LEVEL));
    this.#groups = groups;
    this.#groupSize = 0.6 * side || Infinity;
    return this.#redraw();
  }

  /** Opens one group, or the one that a node is in; or else all of them. */
  unfold(node?: NodeRef): this {
    const opened = node === undefined ? undefined : this.nodes[this.#seatOf(node)];
    const groups = opened ? this.#groups.filter((group) => group !== opened) : [];
    if (groups.length === this.#groups.length) return this;
    this.#groups = groups;
    return this.#redraw();
  }

  /** Flashes a node or a link, in place of any flash that it has. */
  flash(target: NodeRef | GraphLink, options: FlashOptions = {}): Flash {
    const own = typeof target === 'object' && 'source' in target ? this.#checkLink(target) : this.#resolve(target);
    const flash: Flash = new Flash(this, options, (glow) => {
      if (!isAlive(this) || this.#flashes.get(own) !== flash) return;
      if (!glow) this.#flashes.delete(own);
      this.#glow(own, glow);
    });
    this.#flashes.get(own)?.destroy();
    this.#flashes.set(own, flash);
    return flash;
  }

  /** Sends a dot along a link. */
  pulse(link: GraphLink, options: PulseOptions = {}): Pulse {
    const pulse = new Pulse(this, this.#checkLink(link), options);
    this.#pulses.add(pulse);
    return pulse;
  }

  /** A subclass that overrides this calls `super.onFrame(dt)`. */
  override onFrame(_dt: number): void {
    if (this.#pulses.size > 0) this.#drawPulses();
    if (!this[IS_SEEN] || this.#look.labels === false) return;
    const lens = new Projection(this.camera);
    if (this.#seen !== (this.#seen = lens.key))
      this.#labels.choose(this.nodes, this.#drawing, lens, (x, y) => this.camera.covers(x, y));
    this.#labels.draw(this.#ui, this.#background);
  }

  /** @internal Whether its camera is one that the canvas shows it through. */
  get [IS_SEEN](): boolean {
    return this.visible && isAlive(this.camera) && (this.camera.active || !!this.camera.viewport);
  }

  get #background(): number[] {
    return linearColor(this.#look.background ?? this.scene.background ?? 'black');
  }

  #resolve(node: NodeRef): GraphNode {
    return typeof node === 'object' && this.#folding.groupSeats.has(node) ? node : this.graph.get(node);
  }

  #seatOf(node: NodeRef): number {
    const own = this.#resolve(node);
    return this.#folding.groupSeats.get(own) ?? this.#folding.seats[own.index];
  }

  #seatsOf(nodes: readonly NodeRef[]): number[] {
    if (!Array.isArray(nodes)) throw badArgument('Nodes', 'a list of nodes or ids', nodes);
    return [...new Set((nodes as NodeRef[]).map((node) => this.#seatOf(node)))];
  }

  #membersOf(node: NodeRef): readonly GraphNode[] {
    const own = this.#resolve(node);
    return own.members ?? [own];
  }

  #checkLink(link: GraphLink): GraphLink {
    if (link && this.graph.links[link.index] === link) return link;
    throw badArgument('A link', "one of this view's graph", link);
  }

  #glow(target: GraphNode | GraphLink, glow: Glow | undefined): void {
    const drawing = this.#drawing;
    const { lanes, seats } = this.#folding;
    if ('source' in target) return lanes[target.index] < 0 ? undefined : drawing.paintLink(lanes[target.index], glow);
    const seat = seats[(target.members?.[0] ?? target).index];
    if (glow) drawing.nodeGlows.set(seat, glow);
    else drawing.nodeGlows.delete(seat);
    drawing.paintNode(seat);
  }

  #drawPulses(): void {
    const { places, root, lift } = this.#drawing;
    const { seats, lanes } = this.#folding;
    const dots = (this.#dots ??= new Points(this.#drawing, {
      parent: root,
      sort: false,
      position: [0, 0, 2 * lift],
    })).clear();
    for (const pulse of this.#pulses) {
      const { link, progress, look } = pulse;
      if (!isAlive(pulse)) this.#pulses.delete(pulse);
      if (!isAlive(pulse) || lanes[link.index] < 0) continue;
      const from = 3 * seats[link.source.index];
      const to = 3 * seats[link.target.index];
      const share = look.reverse ? 1 - progress : progress;
      const position = [0, 1, 2].map((axis) => places[from + axis] + share * (places[to + axis] - places[from + axis]));
      dots.add({ position, color: look.color, size: look.size });
    }
  }

  #suitCamera(): this {
    if (this.camera instanceof GraphCamera && isAlive(this.camera) && this.camera.owner === this)
      this.camera.suit(this.dimensions, this.bounds);
    this.#seen = '';
    return this;
  }

  #redraw(): this {
    const { graph } = this;
    const { dimensions, model, selectedColor = 'white' } = this.#look;
    const folding = fold(graph, this.#groups);
    const colors = { selectedColor: linearColor(selectedColor), background: () => this.#background };
    const drawing = new GraphRenderer(this, {
      graph,
      folding,
      styles: this.#styles,
      dimensions,
      model,
      groupSize: this.#groupSize,
      ...colors,
    });
    this.#drawing?.destroy();
    [this.#folding, this.#drawing, this.#dots, drawing.root.visible] = [folding, drawing, undefined, this.visible];
    drawing.place(this.#positions);
    return this.select(this.#selection).highlight(this.#highlighted).#suitCamera();
  }
}
