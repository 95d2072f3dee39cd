import { callable } from '../../core/checks.js';
import { badArgument } from '../../core/errors.js';
import { checkFields } from '../../core/look-up.js';
import { Camera, linearColor } from '../../index.js';
import type { Color, Model } from '../../index.js';
import { Graph } from './graph.js';
import { checkLabels } from './labels.js';
import type { GraphLabelOptions } from './labels.js';
import { checkDimensions, checkPositions } from './layouts.js';
import type { Styling } from './styles.js';

/** The options that `GraphView.set` can change. */
export interface GraphStyleOptions extends Styling {
  /** Default 2, or 3 if any node in the file has a z coordinate. In 2D, z is ignored. */
  dimensions?: 2 | 3;
  /** A model to draw for each node in place of a shape: a `SpriteSheet`, or a 3D model that is 1 unit across. */
  model?: string | Model;
  labels?: GraphLabelOptions | false;
  /** Default white. */
  selectedColor?: Color;
  /** The color that dimmed nodes fade toward. Default: the scene's background. */
  background?: Color;
}

/** Options of `GraphView`. */
export interface GraphViewOptions extends GraphStyleOptions {
  /** x, y and z for each node. Default: the file's positions, or else a cluster layout. */
  positions?: ArrayLike<number>;
  /** The camera of the view. Default: a new `GraphCamera` that frames the whole graph. */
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
  if (!(graph instanceof Graph)) throw badArgument('What a GraphView shows', 'a Graph, as from readGraph()', graph);
  checkStyle(options, ['positions', 'camera']);
  if (options.positions) checkPositions(graph, options.positions);
  if (options.camera && !(options.camera instanceof Camera))
    throw badArgument("A view's camera", 'a Camera', options.camera);
}
