import { callable } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { Camera, linearColor } from '../../index.js';
import type { Color, Model } from '../../index.js';
import { Graph } from './graph.js';
import { checkLabels } from './labels.js';
import type { GraphLabelOptions } from './labels.js';
import { checkDimensions, checkPositions } from './layouts.js';
import type { GraphStyleFunctions } from './styles.js';

/** The appearance of a {@link GraphView}. {@link GraphView.set} can change these options later. */
export interface GraphStyleOptions extends GraphStyleFunctions {
  /**
   * Whether to show the graph in 2D, where z is ignored, or in 3D. If omitted, it is 3 if any node's own position has a
   * z other than 0, and otherwise 2.
   */
  dimensions?: 2 | 3;
  /**
   * A model, or a model's name, to draw for each node: a `SpriteSheet`, or a 3D model that is 1 unit across. A lit
   * model needs a light. If omitted, nodes are flat shapes.
   */
  model?: string | Model;
  /** The settings of the node labels, or `false` for no labels. @defaultValue `{ max: 40, minPixels: 9, size: 13 }` */
  labels?: GraphLabelOptions | false;
  /** The color of selected nodes. @defaultValue `'white'` */
  selectedColor?: Color;
  /**
   * The color that dimmed nodes fade toward, and that outlines the labels. It does not change the scene's background.
   * If omitted, it is the scene's background.
   */
  background?: Color;
}

/** The appearance, initial positions and camera of a {@link GraphView}. */
export interface GraphViewOptions extends GraphStyleOptions {
  /**
   * The x, y and z of each node, by node index. If omitted, the nodes' own positions are used, or else a cluster
   * layout.
   */
  positions?: ArrayLike<number>;
  /**
   * An existing camera that the graph is seen through. If omitted, the view creates a {@link GraphCamera} that frames
   * the whole graph.
   */
  camera?: Camera;
}

const STYLE_FIELDS = ['dimensions', 'model', 'labels', 'selectedColor', 'background', 'nodeStyle', 'linkStyle'];

/** @internal */
export function checkStyle(style: GraphStyleOptions, extraFields: string[] = []): void {
  checkFields("A GraphView's options", style, [...STYLE_FIELDS, ...extraFields]);
  checkDimensions(style.dimensions ?? 2);
  checkLabels(style.labels || {});
  for (const color of [style.selectedColor, style.background]) linearColor(color ?? 'white');
  for (const name of ['nodeStyle', 'linkStyle'] as const) if (style[name]) callable(name, style[name]);
}

/** @internal */
export function checkView(graph: Graph, options: GraphViewOptions): void {
  if (!(graph instanceof Graph)) throw badArgument("A GraphView's graph", 'a Graph, as from readGraph()', graph);
  checkStyle(options, ['positions', 'camera']);
  if (options.positions) checkPositions(graph, options.positions);
  if (options.camera && !(options.camera instanceof Camera))
    throw badArgument("A view's camera", 'a Camera', options.camera);
}
