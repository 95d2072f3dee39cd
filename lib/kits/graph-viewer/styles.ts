import { inRange, oneOf, positive } from '../../core/checks.js';
import { linearColor } from '../../index.js';
import type { Color, Instance } from '../../index.js';
import { clustersOf } from './clusters.js';
import type { Graph, GraphLink, GraphNode } from './graph.js';
import { spacingOf } from './layouts.js';

/** The shape of a node in a view that has no `model`. */
export type NodeShape = 'circle' | 'square' | 'diamond' | 'triangle';

/** How one node is drawn. */
export interface NodeStyle {
  /** The fill color. If omitted, it is the node's own color, or else the color of its cluster. */
  color?: Color;
  /**
   * The diameter, or the width and height, in world units. Greater than 0. If omitted, it is the node's own size if the
   * node has a position, and otherwise it grows with the node's degree.
   */
  size?: number | readonly number[];
  /** The outline. If omitted, it is `'circle'`, or `'square'` for a size with a width and a height. */
  shape?: NodeShape;
  /** Instance attributes for a view with a `model`, such as `sheet.frame('server')`. */
  attributes?: Instance['attributes'];
}

/** How one link is drawn. */
export interface LinkStyle {
  /**
   * The line color. If omitted, it is the link's own color, or else a color that is derived from its nodes and is
   * fainter the more links the graph has.
   */
  color?: Color;
  /** The line width in CSS pixels, 0 or more. If omitted, it is the link's own width up to 20, or else 1. */
  width?: number;
  /** Whether to draw an arrowhead at the target. If omitted, directed links have an arrowhead. */
  arrow?: boolean;
}

/** The functions that style the individual nodes and links of a view. */
export interface GraphStyleFunctions {
  /**
   * Returns the style properties to override for a node. It is called for every node when the view is created, and
   * again by `view.set`.
   */
  nodeStyle?: (node: GraphNode) => NodeStyle | undefined;
  /**
   * Returns the style properties to override for a link. It is called for every link when the view is created, and
   * again by `view.set`.
   */
  linkStyle?: (link: GraphLink) => LinkStyle | undefined;
}

/** @internal The resolved styles, by node index and link index. */
export interface Styles {
  /** Linear RGBA. */
  readonly nodeColors: Float32Array;
  readonly sizes: Float32Array;
  readonly shapes: Uint8Array;
  readonly attributes: Map<number, Instance['attributes']>;
  readonly linkColors: Float32Array;
  readonly widths: Float32Array;
  readonly arrows: Uint8Array;
}

const SHAPES: NodeShape[] = ['circle', 'square', 'diamond', 'triangle'];
const PALETTE = [
  '#5aa9ff',
  '#ffb347',
  '#4fd8a5',
  '#ff6f91',
  '#b58cff',
  '#f4e26b',
  '#52d6e8',
  '#ff8a5c',
  '#9bd45a',
  '#e887e0',
  '#8b9dff',
  '#d9a679',
];
const INTER_CLUSTER_COLOR = '#8794b3';

/** @internal */
export function styleGraph(graph: Graph, { nodeStyle, linkStyle }: GraphStyleFunctions): Styles {
  const { nodes, links } = graph;
  const parsed = new Map<string | undefined, readonly number[] | undefined>([[undefined, undefined]]);
  /** Parses a color with caching. Returns `undefined` if it is not a CSS color, which may happen in a file. */
  const fromFile = (color: string | undefined): readonly number[] | undefined => {
    try {
      if (!parsed.has(color)) parsed.set(color, undefined).set(color, linearColor(color!));
    } catch {
      // The color stays undefined.
    }
    return parsed.get(color);
  };
  const resolveColor = (color: Color | undefined): readonly number[] | undefined =>
    color === undefined ? undefined : (typeof color === 'string' && fromFile(color)) || linearColor(color);
  const paletteOf = ({ index }: GraphNode): readonly number[] =>
    fromFile(PALETTE[clustersOf(graph)[index] % PALETTE.length])!;
  const styles: Styles = {
    nodeColors: new Float32Array(4 * nodes.length),
    sizes: new Float32Array(2 * nodes.length),
    shapes: new Uint8Array(nodes.length),
    attributes: new Map(),
    linkColors: new Float32Array(4 * links.length),
    widths: new Float32Array(links.length),
    arrows: new Uint8Array(links.length),
  };

  const spacing = spacingOf(graph);
  const meanDegree = (2 * links.length) / nodes.length || 1;
  for (const node of nodes) {
    const { color, shape, attributes, ...style } = nodeStyle?.(node) ?? {};
    // A file's sizes mean nothing without its positions.
    const size =
      style.size ??
      (node.position && node.size) ??
      spacing * Math.min(0.2 + 0.17 * Math.sqrt(graph.degreeOf(node) / meanDegree), 1.2);
    const [width, height = width] = [size].flat().map((side) => positive("A node's size", side));
    styles.nodeColors.set(resolveColor(color) ?? fromFile(node.color) ?? paletteOf(node), 4 * node.index);
    styles.sizes.set([width, height], 2 * node.index);
    styles.shapes[node.index] = SHAPES.indexOf(
      oneOf("A node's shape", shape ?? (typeof size === 'object' ? 'square' : 'circle'), SHAPES),
    );
    if (attributes) styles.attributes.set(node.index, attributes);
  }

  const opacity = Math.min(Math.max(14 / Math.sqrt(links.length), 0.04), 0.7);
  const { nodeColors, linkColors } = styles;
  const shade = Math.min(0.1 + 2 * opacity, 0.8);
  for (const link of links) {
    const { color, width = Math.min(link.width ?? 1, 20), arrow = link.directed } = linkStyle?.(link) ?? {};
    const own = resolveColor(color) ?? fromFile(link.color);
    const at = 4 * link.index;
    const from = 4 * link.source.index;
    const to = 4 * link.target.index;
    const isWithin = nodeColors[from] === nodeColors[to] && nodeColors[from + 1] === nodeColors[to + 1];
    linkColors.set(own ?? (isWithin ? nodeColors.subarray(from, from + 3) : fromFile(INTER_CLUSTER_COLOR)!), at);
    // Links are darker than their nodes, so that nodes still stand out where many links overlap.
    for (let i = 0; !own && i < 4; i++)
      linkColors[at + i] = i < 3 ? linkColors[at + i] * (isWithin ? shade : 1) : opacity;
    styles.widths[link.index] = inRange("A link's width", width, 0);
    styles.arrows[link.index] = Number(arrow);
  }
  return styles;
}
