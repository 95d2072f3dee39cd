import { integer, vector } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { assetsOf, Entity, ImmediateUi, isAlive, linearColor, Points } from '../../index.js';
import type { Bounds, Camera, Owner, Vec3, Vec3Like } from '../../index.js';
import { GraphRenderer } from './graph-renderer.js';
import type { Glow } from './graph-renderer.js';
import { Flash, Pulse } from './flash.js';
import type { FlashOptions, PulseOptions } from './flash.js';
import { cellsOf, aggregate } from './aggregated-graph.js';
import type { AggregatedGraph } from './aggregated-graph.js';
import type { Graph, GraphLink, GraphNode } from './graph.js';
import { GraphCamera } from './graph-camera.js';
import { Labels } from './labels.js';
import { boundsOf, checkPositions, clusterLayout, fileLayout } from './layouts.js';
import { pickBundle, pickSlot, slotsInRect } from './picking.js';
import { Projection } from './projection.js';
import { styleGraph } from './styles.js';
import type { Styles } from './styles.js';
import { checkStyle, checkView } from './view-options.js';
import type { GraphStyleOptions, GraphViewOptions } from './view-options.js';

/** @internal The nodes that are being dragged. */
export const DRAGGED_NODES = /* @__PURE__ */ Symbol('dragged nodes');
/** @internal The layout that is moving the nodes. */
export const ACTIVE_LAYOUT = /* @__PURE__ */ Symbol('active layout');
/** @internal */
export const IS_ON_SCREEN = /* @__PURE__ */ Symbol('is on screen');

/** A reference to a node in a view: a node of its graph, a node's id, or a group that the view has folded. */
export type NodeRef = GraphNode | string;

const MAX_LEVEL = 16;

/**
 * Renders a graph (a network of nodes and links) in 2D or 3D, with labels, selection and highlighting. It uses one draw
 * call for all nodes and one for all links. Positions are in world space, so y is up in a 2D view.
 *
 * @example
 * ```ts
 * const view = new GraphView(this, graph, {
 *   nodeStyle: ({ data }) => ({ shape: data.admin ? 'diamond' : 'circle' }),
 * });
 * new GraphControls(view);
 * ```
 */
export class GraphView extends Entity {
  /** The graph that is shown. To show another graph, create another view. */
  readonly graph: Graph;
  /** The camera for labels and picking: the `camera` option, or else the view's own {@link GraphCamera}. */
  readonly camera: Camera;
  /** @internal */
  [DRAGGED_NODES]: readonly GraphNode[] = [];
  /** @internal */
  [ACTIVE_LAYOUT]: Entity | undefined;

  readonly #positions: Float64Array;
  readonly #ui = new ImmediateUi(this);
  readonly #flashes = new Map<GraphNode | GraphLink, Flash>();
  readonly #pulses = new Set<Pulse>();
  #dots: Points | undefined;
  #style: GraphStyleOptions & { dimensions: 2 | 3 };
  #styles: Styles;
  #labels: Labels;
  #groups: readonly GraphNode[] = [];
  #groupSize = Infinity;
  #aggregated!: AggregatedGraph;
  #renderer!: GraphRenderer;
  #selection: GraphNode[] = [];
  #highlighted: GraphNode[] = [];
  /** The projection key for which the labels were last chosen. An empty string invalidates the labels. */
  #labelKey = '';

  /**
   * Creates the view. Unless a camera is given, it also creates a camera that frames the whole graph.
   *
   * @param owner - The owner. The view is destroyed with it.
   * @param graph - The graph to show.
   * @param options - The style, the initial positions and the camera.
   * @throws {@link ProsceniumError} `bad-argument` if `graph`, an option or a returned style is invalid, or
   *   `unknown-name` if an option or the model's name is unknown.
   */
  constructor(owner: Owner, graph: Graph, options: GraphViewOptions = {}) {
    checkView(graph, options);
    const { positions, camera, ...style } = options;
    if (typeof style.model === 'string') assetsOf(owner).models.get(style.model);
    const styles = styleGraph(graph, style);
    const dimensions = style.dimensions ?? (graph.nodes.some((node) => node.position?.[2]) ? 3 : 2);
    super(owner);
    this.graph = graph;
    this.#style = { ...style, dimensions };
    this.#styles = styles;
    this.#labels = new Labels(style.labels || {});
    this.#positions = positions
      ? Float64Array.from(positions)
      : (fileLayout(graph) ?? clusterLayout(graph, { dimensions }));
    this.camera = camera ?? new GraphCamera(this);
    this.#rebuild();
    if (!camera) this.fit();
  }

  /** Whether the graph is shown in 2D or in 3D. Use `set` to change it. */
  get dimensions(): 2 | 3 {
    return this.#style.dimensions;
  }

  /** Whether the graph and its labels are drawn. A hidden view keeps its state, and its controls take no input. */
  get visible(): boolean {
    return this.#ui.visible;
  }

  set visible(visible: boolean) {
    this.#renderer.root.visible = visible;
    this.#ui.visible = visible;
  }

  /** The nodes that are drawn: groups first, and then the ungrouped nodes. */
  get nodes(): readonly GraphNode[] {
    return this.#aggregated.nodes;
  }

  /**
   * The links that are drawn, each with its two ends and all the graph's links that it represents. The list is computed
   * on each read.
   */
  get bundles(): { source: GraphNode; target: GraphNode; links: GraphLink[] }[] {
    const { bundleIndices, firstLinks, nodes, slots } = this.#aggregated;
    const bundles = Array.from(firstLinks, (first) => {
      const { source, target } = this.graph.links[first];
      return { source: nodes[slots[source.index]], target: nodes[slots[target.index]], links: [] as GraphLink[] };
    });
    for (const link of this.graph.links) bundles[bundleIndices[link.index]]?.links.push(link);
    return bundles;
  }

  /** A copy of the x, y and z of each of the graph's nodes, by node index. It includes the nodes that are folded. */
  get positions(): Float64Array {
    return this.#positions.slice();
  }

  /** The bounding box of the nodes that are drawn, in world space. */
  get bounds(): Bounds {
    const { centers, sizes } = this.#renderer;
    const { min, max } = boundsOf(centers);
    const margin = sizes.reduce((a, b) => Math.max(a, b), 0) / 2;
    return { min: min.map((part) => part - margin) as Vec3, max: max.map((part) => part + margin) as Vec3 };
  }

  /** The hovered node or group, which is drawn larger and has a label. It can also be set to a node's id. */
  get hovered(): GraphNode | undefined {
    return this.nodes[this.#renderer.hovered];
  }

  set hovered(node: NodeRef | undefined) {
    const renderer = this.#renderer;
    const previous = renderer.hovered;
    const next = node === undefined ? -1 : this.#slotOf(node);
    renderer.hovered = next;
    if (previous === next) return;
    if (previous >= 0) renderer.updateNode(previous);
    if (next >= 0) renderer.updateNode(next);
    this.#labelKey = '';
  }

  /** The selected nodes, as a new array. A selected node that is folded is represented by its group. */
  get selection(): GraphNode[] {
    return [...this.#renderer.selected].map((slot) => this.nodes[slot]);
  }

  /**
   * Changes style options, calls the style functions again, and rebuilds the view.
   *
   * @param changes - The options to change. If omitted, the view is only restyled.
   * @returns This view.
   * @throws {@link ProsceniumError} `bad-argument` if an option or a returned style is invalid, or `unknown-name` if an
   *   option or the model's name is unknown.
   */
  set(changes: GraphStyleOptions = {}): this {
    checkStyle(changes);
    const style = { ...this.#style, ...changes, dimensions: changes.dimensions ?? this.dimensions };
    if (typeof style.model === 'string') assetsOf(this).models.get(style.model);
    this.#styles = styleGraph(this.graph, style);
    this.#style = style;
    this.#labels = new Labels(style.labels || {});
    return this.#rebuild();
  }

  /**
   * Sets the position of every node, and ends any {@link ForceLayout}. Call `fit` afterward to frame the new layout.
   *
   * @param positions - The x, y and z of each node, by node index, as the layout functions return them.
   * @returns This view.
   * @throws {@link ProsceniumError} `bad-argument` unless there are three finite numbers for each node.
   */
  setPositions(positions: ArrayLike<number>): this {
    checkPositions(this.graph, positions);
    this[ACTIVE_LAYOUT]?.destroy();
    this.#positions.set(positions);
    this.#renderer.updatePositions(this.#positions);
    return this.#adaptCamera();
  }

  /**
   * Returns the position of a node, even if it is folded. The position of a group is the centroid of its members.
   *
   * @param node - A node, its id or a group.
   * @returns The position in world space, as a new array.
   * @throws {@link ProsceniumError} `unknown-name` if no node has the id, or `bad-argument` if the node is not in this
   *   view.
   */
  positionOf(node: NodeRef): Vec3 {
    const { index } = this.#resolve(node);
    const from = index < 0 ? this.#renderer.centers : this.#positions;
    const at = 3 * (index < 0 ? this.#slotOf(node) : index);
    return [from[at], from[at + 1], from[at + 2]];
  }

  /**
   * Moves a node, or a group with all its members. The links follow, at a cost that does not depend on their number.
   *
   * @param node - A node, its id or a group.
   * @param position - The new position, in world space.
   * @returns This view.
   * @throws {@link ProsceniumError} `unknown-name` if no node has the id, or `bad-argument` if the node is not in this
   *   view or the position is not three finite numbers.
   */
  move(node: NodeRef, position: Vec3Like): this {
    const own = this.#resolve(node);
    const from = this.positionOf(node);
    vector('A position', position);
    for (const { index } of own.members ?? [own])
      for (let axis = 0; axis < 3; axis++)
        this.#positions[3 * index + axis] = position[axis] + (this.#positions[3 * index + axis] - from[axis]);
    this.#renderer.updatePositions(this.#positions, this.#slotOf(own));
    this.#labelKey = '';
    return this;
  }

  /**
   * Pans and zooms to show the whole graph. It does nothing unless the view's camera is a {@link GraphCamera}.
   *
   * @returns This view.
   */
  fit(): this {
    if (this.camera instanceof GraphCamera) this.camera.frame(this.bounds);
    return this;
  }

  /**
   * Replaces the selection. Selected nodes are drawn in `selectedColor`, and get priority for labels.
   *
   * @param nodes - Nodes, ids or groups. An empty list clears the selection.
   * @returns This view.
   * @throws {@link ProsceniumError} `unknown-name` if no node has one of the ids, or `bad-argument` if `nodes` is not
   *   an array of this view's nodes.
   */
  select(nodes: readonly NodeRef[]): this {
    const renderer = this.#renderer;
    const slots = new Set(this.#slotsOf(nodes));
    const changed = [...renderer.selected, ...slots].filter((slot) => slots.has(slot) !== renderer.selected.has(slot));
    this.#selection = nodes.flatMap((node) => this.#membersOf(node));
    renderer.selected.clear();
    for (const slot of slots) renderer.selected.add(slot);
    for (const slot of changed) renderer.updateNode(slot);
    this.#labelKey = '';
    return this;
  }

  /**
   * Dims everything except some nodes, their links and their neighbors.
   *
   * @param nodes - Nodes, ids or groups. With an empty list, nothing is dimmed.
   * @returns This view.
   * @throws {@link ProsceniumError} `unknown-name` if no node has one of the ids, or `bad-argument` if `nodes` is not
   *   an array of this view's nodes.
   */
  highlight(nodes: readonly NodeRef[]): this {
    const focused = this.#slotsOf(nodes);
    const { slots } = this.#aggregated;
    if (focused.length === 0 && !this.#renderer.undimmed) return this;
    const undimmed = new Set(focused);
    this.#highlighted = nodes.flatMap((node) => this.#membersOf(node));
    for (const member of focused.flatMap((slot) => this.#membersOf(this.nodes[slot])))
      for (const { index } of this.graph.neighborsOf(member)) undimmed.add(slots[index]);
    this.#renderer.highlight(focused, undimmed.size > 0 ? undimmed : undefined);
    this.#labelKey = '';
    return this;
  }

  /**
   * Picks the node or group at a point of the canvas, or the nearest within 5 CSS pixels.
   *
   * @param x - The distance from the left of the canvas, in CSS pixels.
   * @param y - The distance from the top of the canvas, in CSS pixels.
   * @returns The frontmost node or group, or `undefined` if there is none.
   */
  nodeAt(x: number, y: number): GraphNode | undefined {
    return this.camera.covers(x, y)
      ? this.nodes[pickSlot(this.#renderer, new Projection(this.camera), x, y)]
      : undefined;
  }

  /**
   * Finds the nodes and groups whose centers are in a rectangle of the canvas.
   *
   * @param x1 - The x of one corner, in CSS pixels from the left of the canvas.
   * @param y1 - The y of that corner, in CSS pixels from the top of the canvas.
   * @param x2 - The x of the opposite corner.
   * @param y2 - The y of the opposite corner.
   * @returns The nodes and groups, in the order of `nodes`.
   */
  nodesIn(x1: number, y1: number, x2: number, y2: number): GraphNode[] {
    return slotsInRect(this.#renderer, new Projection(this.camera), [x1, y1, x2, y2]).map((slot) => this.nodes[slot]);
  }

  /**
   * Picks the nearest link within 5 CSS pixels of a point of the canvas.
   *
   * @param x - The distance from the left of the canvas, in CSS pixels.
   * @param y - The distance from the top of the canvas, in CSS pixels.
   * @returns The link, or `undefined` if there is none. For a bundle of links, it is the bundle's first link.
   */
  linkAt(x: number, y: number): GraphLink | undefined {
    return this.graph.links[
      this.#aggregated.firstLinks[
        pickBundle(this.graph, this.#aggregated, this.#renderer, new Projection(this.camera), x, y)
      ]
    ];
  }

  /**
   * Collapses nearby nodes into groups. It divides the graph into a grid, and folds the nodes of each cell into one
   * group. The groups replace any earlier groups, and the whole view is rebuilt.
   *
   * @param level - An integer from 0 to 16. The grid has 2^`level` cells along its longest axis.
   * @returns This view.
   * @throws {@link ProsceniumError} `bad-argument` if `level` is out of range.
   */
  fold(level: number): this {
    const positions =
      this.dimensions === 3 ? this.#positions : this.#positions.map((part, i) => (i % 3 < 2 ? part : 0));
    const { cellSize, groups } = cellsOf(this.graph, positions, integer('The level to fold at', level, 0, MAX_LEVEL));
    this.#groups = groups;
    this.#groupSize = 0.6 * cellSize || Infinity;
    return this.#rebuild();
  }

  /**
   * Expands a group into its members, and rebuilds the whole view.
   *
   * @param node - The group, or a node that is folded into it, or that node's id. If omitted, all groups are expanded.
   * @returns This view.
   * @throws {@link ProsceniumError} `unknown-name` if no node has the id, or `bad-argument` if the node is not in this
   *   view.
   */
  unfold(node?: NodeRef): this {
    const opened = node === undefined ? undefined : this.nodes[this.#slotOf(node)];
    const groups = opened ? this.#groups.filter((group) => group !== opened) : [];
    if (groups.length === this.#groups.length) return this;
    this.#groups = groups;
    return this.#rebuild();
  }

  /**
   * Flashes a node or a link in a color, and replaces any flash that it already has.
   *
   * @param target - A node, its id, a group or a link. A node that is folded flashes its group.
   * @param options - The color, timing and repetition.
   * @returns The animation. Destroy it to end it early.
   * @throws {@link ProsceniumError} `bad-argument` if the target is not in this view or an option is invalid, or
   *   `unknown-name` if the id or an option is unknown.
   */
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

  /**
   * Animates a dot along a link, for example to show traffic.
   *
   * @param link - A link of this view's graph.
   * @param options - The appearance, speed and direction of the dot.
   * @returns The animation. Destroy it to end it early.
   * @throws {@link ProsceniumError} `bad-argument` if the link is not in this view's graph or an option is invalid, or
   *   `unknown-name` if an option is unknown.
   */
  pulse(link: GraphLink, options: PulseOptions = {}): Pulse {
    const pulse = new Pulse(this, this.#checkLink(link), options);
    this.#pulses.add(pulse);
    return pulse;
  }

  /**
   * Draws the labels and the pulses. An override must call `super.onFrame(dt)`.
   *
   * @param dt - The time since the previous frame, in seconds.
   */
  override onFrame(_dt: number): void {
    if (this.#pulses.size > 0) this.#drawPulses();
    if (!this[IS_ON_SCREEN] || this.#style.labels === false) return;
    const projection = new Projection(this.camera);
    if (this.#labelKey !== projection.key) {
      this.#labelKey = projection.key;
      this.#labels.choose(this.nodes, this.#renderer, projection, (x, y) => this.camera.covers(x, y));
    }
    this.#labels.draw(this.#ui, this.#background);
  }

  /** @internal Whether the view is visible and its camera renders to the canvas. */
  get [IS_ON_SCREEN](): boolean {
    return this.visible && isAlive(this.camera) && (this.camera.active || !!this.camera.viewport);
  }

  get #background(): number[] {
    return linearColor(this.#style.background ?? this.scene.background ?? 'black');
  }

  #resolve(node: NodeRef): GraphNode {
    return typeof node === 'object' && this.#aggregated.groupSlots.has(node) ? node : this.graph.get(node);
  }

  #slotOf(node: NodeRef): number {
    const own = this.#resolve(node);
    return this.#aggregated.groupSlots.get(own) ?? this.#aggregated.slots[own.index];
  }

  #slotsOf(nodes: readonly NodeRef[]): number[] {
    if (!Array.isArray(nodes)) throw badArgument('Nodes', 'a list of nodes or ids', nodes);
    return [...new Set((nodes as NodeRef[]).map((node) => this.#slotOf(node)))];
  }

  #membersOf(node: NodeRef): readonly GraphNode[] {
    const own = this.#resolve(node);
    return own.members ?? [own];
  }

  #checkLink(link: GraphLink): GraphLink {
    if (link && this.graph.links[link.index] === link) return link;
    throw badArgument('A link', "a link of this view's graph", link);
  }

  #glow(target: GraphNode | GraphLink, glow: Glow | undefined): void {
    const renderer = this.#renderer;
    const { bundleIndices, slots } = this.#aggregated;
    if ('source' in target) {
      if (bundleIndices[target.index] >= 0) renderer.updateLink(bundleIndices[target.index], glow);
      return;
    }
    const slot = slots[(target.members?.[0] ?? target).index];
    if (glow) renderer.nodeGlows.set(slot, glow);
    else renderer.nodeGlows.delete(slot);
    renderer.updateNode(slot);
  }

  #drawPulses(): void {
    const { centers, root, depthOffset } = this.#renderer;
    const { slots, bundleIndices } = this.#aggregated;
    this.#dots ??= new Points(this.#renderer, { parent: root, sort: false, position: [0, 0, 2 * depthOffset] });
    const dots = this.#dots.clear();
    for (const pulse of this.#pulses) {
      const { link, progress, style } = pulse;
      if (!isAlive(pulse)) this.#pulses.delete(pulse);
      if (!isAlive(pulse) || bundleIndices[link.index] < 0) continue;
      const from = 3 * slots[link.source.index];
      const to = 3 * slots[link.target.index];
      const t = style.reverse ? 1 - progress : progress;
      const position = [0, 1, 2].map((axis) => centers[from + axis] + t * (centers[to + axis] - centers[from + axis]));
      dots.add({ position, color: style.color, size: style.size });
    }
  }

  #adaptCamera(): this {
    if (this.camera instanceof GraphCamera && isAlive(this.camera) && this.camera.owner === this)
      this.camera.adaptToGraph(this.dimensions, this.bounds);
    this.#labelKey = '';
    return this;
  }

  #rebuild(): this {
    const { graph } = this;
    const { dimensions, model, selectedColor = 'white' } = this.#style;
    const aggregated = aggregate(graph, this.#groups);
    const colors = { selectedColor: linearColor(selectedColor), background: () => this.#background };
    const renderer = new GraphRenderer(this, {
      graph,
      aggregated,
      styles: this.#styles,
      dimensions,
      model,
      groupSize: this.#groupSize,
      ...colors,
    });
    this.#renderer?.destroy();
    this.#aggregated = aggregated;
    this.#renderer = renderer;
    this.#dots = undefined;
    renderer.root.visible = this.visible;
    renderer.updatePositions(this.#positions);
    return this.select(this.#selection).highlight(this.#highlighted).#adaptCamera();
  }
}
