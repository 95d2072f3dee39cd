import { DataTexture, Entity, Instances, SceneNode } from '../../index.js';
import type { Model, Owner } from '../../index.js';
import type { AggregatedGraph } from './aggregated-graph.js';
import type { Graph } from './graph.js';
import { linkModel, linkRenderer, nodeRenderer, shapeModel } from './renderers.js';
import type { Styles } from './styles.js';

/** A colour that is mixed into a node's or a link's, by a level from 0 to 1. */
export interface Glow {
  readonly color: readonly number[];
  readonly level: number;
}

export interface Plan {
  readonly graph: Graph;
  readonly folding: AggregatedGraph;
  readonly styles: Styles;
  readonly dimensions: 2 | 3;
  readonly model: string | Model | undefined;
  /** The most that a group is across. */
  readonly groupSize: number;
  /** Linear colours. */
  readonly selectedColor: readonly number[];
  readonly background: () => readonly number[];
}

/** The texels in a row of the table of nodes, which is what moving one uploads of it: 4 kB. */
const ROW = 256;
/** The CSS pixels that the smallest shape is across. */
const LEAST = 2;
/** How much is left of what is not highlighted. */
const DIMMED = { node: 0.1, link: 0.2 };
const HOVERED_SIZE = 1.3;

/** One folding of a graph on the GPU: all of its nodes as one draw, and all of its links as another. */
export class GraphRenderer extends Entity {
  readonly root = new SceneNode(this);
  /** x, y and z for each seat; and the width and height of each. */
  readonly places: Float64Array;
  readonly sizes: Float32Array;
  /** A step towards the eye that is too small to see, whatever the graph's units. */
  readonly lift: number;
  /** Set these, and then `paintNode` or `paintNodes`. */
  readonly selected = new Set<number>();
  readonly nodeGlows = new Map<number, Glow>();
  hovered = -1;
  /** The seats that are not dimmed, while any are highlighted. */
  lit: ReadonlySet<number> | undefined;

  readonly #plan: Plan;
  readonly #models = this.scene.models;
  readonly #names: string[] = [];
  #background: readonly number[] = [0, 0, 0];
  readonly #nodes: Instances;
  readonly #links: Instances;
  readonly #table: DataTexture;

  constructor(owner: Owner, plan: Plan) {
    super(owner);
    const { folding, styles, model, dimensions } = (this.#plan = plan);
    const count = folding.nodes.length;
    const parent = this.root;
    this.places = new Float64Array(3 * count);
    this.sizes = new Float32Array(2 * count);
    this.lift = 1e-3 * (styles.sizes[0] ?? 1);
    this.#table = new DataTexture(this, { width: ROW, height: Math.ceil((count + 1) / ROW) });
    this.#table.data[0] = 1;
    const hasArrows = styles.arrows.includes(1);
    this.#links = new Instances(this, this.#name(linkModel(this.#table.texture, hasArrows)), {
      count: folding.firsts.length,
      sort: false,
      parent,
    });
    this.#nodes = new Instances(this, model ?? this.#name(shapeModel(dimensions)), {
      count,
      sort: dimensions === 3,
      parent,
    });
    // What blends is drawn by the depth of its node, and the links must come first.
    if (dimensions === 2) this.#nodes.setPosition(0, 0, this.lift);

    const shapes = model ? undefined : this.#nodes.attribute(nodeRenderer, 'shape');
    if (shapes) this.#nodes.attribute(nodeRenderer, 'least').fill(LEAST);
    folding.nodes.forEach((node, seat) => {
      const { index, members } = node;
      const area = members?.reduce(
        (sum, each) => sum + styles.sizes[2 * each.index] * styles.sizes[2 * each.index + 1],
        0,
      );
      const across = area && Math.min(1.5 * Math.sqrt(area), plan.groupSize);
      this.sizes.set(across ? [across, across] : styles.sizes.subarray(2 * index, 2 * index + 2), 2 * seat);
      this.#table.data[4 * seat + 7] = Math.min(this.sizes[2 * seat], this.sizes[2 * seat + 1]) / 2;
      if (shapes) shapes[seat] = styles.shapes[index] ?? 0;
      const attributes = model ? styles.attributes.get((members?.[0] ?? node).index) : undefined;
      if (attributes) this.#nodes.set(seat, { attributes });
      this.#writeNode(seat);
    });
    const ends = this.#links.attribute(linkRenderer, 'ends');
    const write = this.#linkWriter();
    for (let lane = 0; lane < folding.firsts.length; lane++) {
      const { source, target } = plan.graph.links[folding.firsts[lane]];
      ends[2 * lane] = folding.seats[source.index];
      ends[2 * lane + 1] = folding.seats[target.index];
      write(lane);
    }
    this.#links.update();
  }

  /** Puts one seat, or all of them, where the graph's positions say. A group is at the middle of its members. */
  place(positions: Float64Array, only?: number): void {
    const { folding, dimensions } = this.#plan;
    const { places } = this;
    const [start, end] = only === undefined ? [0, folding.nodes.length] : [only, only + 1];
    const table = this.#table.data;
    const drawn = this.#nodes.positions;
    for (let seat = start; seat < end; seat++) {
      const { index, members } = folding.nodes[seat];
      for (let axis = 0; axis < dimensions; axis++) {
        const value = members
          ? members.reduce((sum, each) => sum + positions[3 * each.index + axis], 0) / members.length
          : positions[3 * index + axis];
        places[3 * seat + axis] = drawn[3 * seat + axis] = table[4 * seat + 4 + axis] = value;
      }
    }
    this.#nodes.update(start, end);
    this.#table.update(only === undefined ? 0 : start + 1, end + 1);
  }

  paintNode(seat: number): void {
    this.#writeNode(seat);
    this.#nodes.update(seat, seat + 1);
  }

  /** Dims all but `lit`, and all links but those of `centres`. */
  highlight(centres: readonly number[], lit: ReadonlySet<number> | undefined): void {
    const table = this.#table.data;
    const count = this.places.length / 3;
    [this.lit, this.#background] = [lit, this.#plan.background()];
    table[0] = lit ? DIMMED.link : 1;
    for (let seat = 0; seat < count; seat++) {
      table[4 * seat + 7] = Math.abs(table[4 * seat + 7]);
      this.#writeNode(seat);
    }
    for (const seat of centres) table[4 * seat + 7] = -Math.abs(table[4 * seat + 7]);
    this.#nodes.update();
    this.#table.update();
  }

  paintLink(lane: number, glow: Glow | undefined): void {
    this.#linkWriter()(lane, glow);
    this.#links.update(lane, lane + 1);
  }

  override onDestroy(): void {
    for (const name of this.#names) this.#models.delete(name);
  }

  /** A scene keeps a model on the GPU until its name is deleted. */
  #name(model: Model): string {
    let number = 0;
    while (this.#models.has(`graph ${number}`)) number++;
    this.#models.add(`graph ${number}`, model);
    return this.#names[this.#names.push(`graph ${number}`) - 1];
  }

  #writeNode(seat: number): void {
    const { folding, styles, selectedColor } = this.#plan;
    const background = this.#background;
    const node = folding.nodes[seat];
    const glow = this.nodeGlows.get(seat);
    const { tints, scales } = this.#nodes;
    const from = 4 * (node.members?.[0] ?? node).index;
    const isSelected = this.selected.has(seat);
    const kept = !this.lit || isSelected || this.lit.has(seat) ? 1 : DIMMED.node;
    for (let i = 0; i < 4; i++) {
      const own = isSelected ? selectedColor[i] : styles.nodeColors[from + i];
      const shown = i < 3 ? background[i] + (own - background[i]) * kept : own;
      tints[4 * seat + i] = glow ? shown + (glow.color[i] - shown) * glow.level : shown;
    }
    const growth = Math.max(seat === this.hovered ? HOVERED_SIZE : 1, 1 + 0.5 * (glow?.level ?? 0));
    scales[3 * seat] = scales[3 * seat + 2] = growth * this.sizes[2 * seat];
    scales[3 * seat + 1] = growth * this.sizes[2 * seat + 1];
  }

  /** A lane of several links is wider than each, and hides as much as they would together. */
  #linkWriter(): (lane: number, glow?: Glow) => void {
    const { folding, styles } = this.#plan;
    const { tints } = this.#links;
    const widths = this.#links.attribute(linkRenderer, 'width');
    const marks = this.#links.attribute(linkRenderer, 'marks');
    return (lane, glow) => {
      const link = folding.firsts[lane];
      const count = folding.counts[lane];
      for (let i = 0; i < 4; i++) {
        const own = styles.linkColors[4 * link + i];
        const shown = i < 3 || count === 1 ? own : Math.min(own * Math.sqrt(count), Math.max(own, 0.8));
        tints[4 * lane + i] = glow ? shown + (glow.color[i] - shown) * glow.level : shown;
      }
      widths[lane] = styles.widths[link] * Math.min(Math.sqrt(Math.sqrt(count)), 6);
      marks[lane] = 2 * styles.arrows[link] + (glow?.level ?? 0);
    };
  }
}
