import { DataTexture, Entity, Instances, SceneNode } from '../../index.js';
import type { Model, Owner } from '../../index.js';
import type { AggregatedGraph } from './aggregated-graph.js';
import type { Graph } from './graph.js';
import { linkModel, linkRenderer, nodeRenderer, shapeModel } from './renderers.js';
import type { Styles } from './styles.js';

/** A color that is mixed into the color of a node or a link, by a level from 0 to 1. */
export interface Glow {
  readonly color: readonly number[];
  readonly level: number;
}

export interface GraphRendererOptions {
  readonly graph: Graph;
  readonly aggregated: AggregatedGraph;
  readonly styles: Styles;
  readonly dimensions: 2 | 3;
  readonly model: string | Model | undefined;
  /** The maximum diameter of a group. */
  readonly groupSize: number;
  /** Both colors are linear. */
  readonly selectedColor: readonly number[];
  readonly background: () => readonly number[];
}

/** The texels per row of the node texture. Moving a node uploads one row, which is 4 kB. */
const TEXTURE_WIDTH = 256;
/** The minimum diameter of a shape, in CSS pixels. */
const MIN_SHAPE_PIXELS = 2;
/** The strength at which nodes and links that are not highlighted are drawn. */
const DIMMED = { node: 0.1, link: 0.2 };
const HOVERED_SIZE = 1.3;

/** Draws an {@link AggregatedGraph} with two instanced draws: one for all nodes, and one for all links. */
export class GraphRenderer extends Entity {
  readonly root = new SceneNode(this);
  /** x, y and z for each slot. */
  readonly centers: Float64Array;
  /** The width and height for each slot. */
  readonly sizes: Float32Array;
  /** A depth offset toward the camera that is too small to see, whatever the graph's units. */
  readonly depthOffset: number;
  /** After changing `selected`, `nodeGlows` or `hovered`, call `updateNode`. */
  readonly selected = new Set<number>();
  readonly nodeGlows = new Map<number, Glow>();
  hovered = -1;
  /** The slots that are not dimmed, or `undefined` if nothing is highlighted. */
  undimmed: ReadonlySet<number> | undefined;

  readonly #options: GraphRendererOptions;
  readonly #models = this.scene.models;
  readonly #names: string[] = [];
  #background: readonly number[] = [0, 0, 0];
  readonly #nodes: Instances;
  readonly #links: Instances;
  /** The node texture. Texel `slot + 1` holds a node's position and radius: see link.vert.glsl. */
  readonly #nodeTexture: DataTexture;

  constructor(owner: Owner, options: GraphRendererOptions) {
    super(owner);
    this.#options = options;
    const { aggregated, styles, model, dimensions } = options;
    const count = aggregated.nodes.length;
    const parent = this.root;
    this.centers = new Float64Array(3 * count);
    this.sizes = new Float32Array(2 * count);
    this.depthOffset = 1e-3 * (styles.sizes[0] ?? 1);
    this.#nodeTexture = new DataTexture(this, { width: TEXTURE_WIDTH, height: Math.ceil((count + 1) / TEXTURE_WIDTH) });
    this.#nodeTexture.data[0] = 1;
    const hasArrows = styles.arrows.includes(1);
    this.#links = new Instances(this, this.#registerModel(linkModel(this.#nodeTexture.texture, hasArrows)), {
      count: aggregated.firstLinks.length,
      sort: false,
      parent,
    });
    this.#nodes = new Instances(this, model ?? this.#registerModel(shapeModel(dimensions)), {
      count,
      sort: dimensions === 3,
      parent,
    });
    // Transparent objects are sorted by the depth of their scene node, and the links must be drawn first.
    if (dimensions === 2) this.#nodes.setPosition(0, 0, this.depthOffset);

    const shapes = model ? undefined : this.#nodes.attribute(nodeRenderer, 'shape');
    if (shapes) this.#nodes.attribute(nodeRenderer, 'minSize').fill(MIN_SHAPE_PIXELS);
    aggregated.nodes.forEach((node, slot) => {
      const { index, members } = node;
      const area = members?.reduce(
        (sum, each) => sum + styles.sizes[2 * each.index] * styles.sizes[2 * each.index + 1],
        0,
      );
      const diameter = area && Math.min(1.5 * Math.sqrt(area), options.groupSize);
      this.sizes.set(diameter ? [diameter, diameter] : styles.sizes.subarray(2 * index, 2 * index + 2), 2 * slot);
      this.#nodeTexture.data[4 * slot + 7] = Math.min(this.sizes[2 * slot], this.sizes[2 * slot + 1]) / 2;
      if (shapes) shapes[slot] = styles.shapes[index] ?? 0;
      const attributes = model ? styles.attributes.get((members?.[0] ?? node).index) : undefined;
      if (attributes) this.#nodes.set(slot, { attributes });
      this.#writeNode(slot);
    });
    const ends = this.#links.attribute(linkRenderer, 'ends');
    const write = this.#linkWriter();
    for (let bundle = 0; bundle < aggregated.firstLinks.length; bundle++) {
      const { source, target } = options.graph.links[aggregated.firstLinks[bundle]];
      ends[2 * bundle] = aggregated.slots[source.index];
      ends[2 * bundle + 1] = aggregated.slots[target.index];
      write(bundle);
    }
    this.#links.update();
  }

  /** Updates one slot, or all slots, from the graph's node positions. A group is at the centroid of its members. */
  updatePositions(positions: Float64Array, onlySlot?: number): void {
    const { aggregated, dimensions } = this.#options;
    const { centers } = this;
    const start = onlySlot ?? 0;
    const end = onlySlot === undefined ? aggregated.nodes.length : onlySlot + 1;
    const texels = this.#nodeTexture.data;
    const drawn = this.#nodes.positions;
    for (let slot = start; slot < end; slot++) {
      const { index, members } = aggregated.nodes[slot];
      for (let axis = 0; axis < dimensions; axis++) {
        const value = members
          ? members.reduce((sum, each) => sum + positions[3 * each.index + axis], 0) / members.length
          : positions[3 * index + axis];
        texels[4 * slot + 4 + axis] = value;
        drawn[3 * slot + axis] = value;
        centers[3 * slot + axis] = value;
      }
    }
    this.#nodes.update(start, end);
    this.#nodeTexture.update(onlySlot === undefined ? 0 : start + 1, end + 1);
  }

  updateNode(slot: number): void {
    this.#writeNode(slot);
    this.#nodes.update(slot, slot + 1);
  }

  /** Dims every node that is not in `undimmed`, and every link that does not touch a slot in `focused`. */
  highlight(focused: readonly number[], undimmed: ReadonlySet<number> | undefined): void {
    const texels = this.#nodeTexture.data;
    const count = this.centers.length / 3;
    this.#background = this.#options.background();
    this.undimmed = undimmed;
    texels[0] = undimmed ? DIMMED.link : 1;
    for (let slot = 0; slot < count; slot++) {
      texels[4 * slot + 7] = Math.abs(texels[4 * slot + 7]);
      this.#writeNode(slot);
    }
    for (const slot of focused) texels[4 * slot + 7] = -Math.abs(texels[4 * slot + 7]);
    this.#nodes.update();
    this.#nodeTexture.update();
  }

  updateLink(bundle: number, glow: Glow | undefined): void {
    this.#linkWriter()(bundle, glow);
    this.#links.update(bundle, bundle + 1);
  }

  override onDestroy(): void {
    for (const name of this.#names) this.#models.delete(name);
  }

  /** Registers a model under an unused name, and returns the name. The model stays on the GPU until that is deleted. */
  #registerModel(model: Model): string {
    let number = 0;
    while (this.#models.has(`graph ${number}`)) number++;
    const name = `graph ${number}`;
    this.#models.add(name, model);
    this.#names.push(name);
    return name;
  }

  #writeNode(slot: number): void {
    const { aggregated, styles, selectedColor } = this.#options;
    const background = this.#background;
    const node = aggregated.nodes[slot];
    const glow = this.nodeGlows.get(slot);
    const { tints, scales } = this.#nodes;
    const from = 4 * (node.members?.[0] ?? node).index;
    const isSelected = this.selected.has(slot);
    const strength = !this.undimmed || isSelected || this.undimmed.has(slot) ? 1 : DIMMED.node;
    for (let i = 0; i < 4; i++) {
      const own = isSelected ? selectedColor[i] : styles.nodeColors[from + i];
      const shown = i < 3 ? background[i] + (own - background[i]) * strength : own;
      tints[4 * slot + i] = glow ? shown + (glow.color[i] - shown) * glow.level : shown;
    }
    const growth = Math.max(slot === this.hovered ? HOVERED_SIZE : 1, 1 + 0.5 * (glow?.level ?? 0));
    scales[3 * slot] = growth * this.sizes[2 * slot];
    scales[3 * slot + 1] = growth * this.sizes[2 * slot + 1];
    scales[3 * slot + 2] = scales[3 * slot];
  }

  /** Returns a function that writes a bundle's attributes. A bundle of several links is wider and more opaque. */
  #linkWriter(): (bundle: number, glow?: Glow) => void {
    const { aggregated, styles } = this.#options;
    const { tints } = this.#links;
    const widths = this.#links.attribute(linkRenderer, 'width');
    const marks = this.#links.attribute(linkRenderer, 'marks');
    return (bundle, glow) => {
      const link = aggregated.firstLinks[bundle];
      const count = aggregated.counts[bundle];
      for (let i = 0; i < 4; i++) {
        const own = styles.linkColors[4 * link + i];
        const shown = i < 3 || count === 1 ? own : Math.min(own * Math.sqrt(count), Math.max(own, 0.8));
        tints[4 * bundle + i] = glow ? shown + (glow.color[i] - shown) * glow.level : shown;
      }
      widths[bundle] = styles.widths[link] * Math.min(Math.sqrt(Math.sqrt(count)), 6);
      marks[bundle] = 2 * styles.arrows[link] + (glow?.level ?? 0);
    };
  }
}
