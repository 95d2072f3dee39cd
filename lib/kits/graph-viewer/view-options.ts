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

/** What `view.set` can change. */
export interface GraphStyleOptions extends Styling {
  /** Default 2, or 3 if its file gives any node a z. In two, z is not drawn. */
  dimensions?: 2 | 3;
  /** Draws each node as this, in place of a shape: a `SpriteSheet`, or a solid that is 1 across. */
  model?: string | Model;
  labels?: GraphLabelOptions | false;
  /** Default white. */
  selectedColor?: Color;
  /** What dimmed nodes fade towards. Default: the scene's. */
  background?: Color;
}

/** What `new GraphView` takes. */
export interface GraphViewOptions extends GraphStyleOptions {
  /** x, y and z for each node. Default: the file's, or else by cluster. */
  positions?: ArrayLike<number>;
  /** What it is seen through. Default: a `GraphCamera` of its own, which shows all of it. */
  camera?: Camera;
}

const LOOK = ['dimensions', 'model', 'labels', 'selectedColor', 'background', 'nodeStyle', 'linkStyle'];

/** @internal */
export function checkLook(look: GraphStyleOptions, more: string[] = []): void {
  checkFields("A GraphView's options", look, [...LOOK, ...more]);
  checkDimensions(look.dimensions ?? 2);
  checkLabels(look.labels || {});
  for (const color of [look.selectedColor, look.background]) linearColor(color ?? 'white');
  for (const name of ['nodeStyle', 'linkStyle'] as const) if (look[name]) callable(name, look[name]);
}

/** @internal */
export function checkView(graph: Graph, options: GraphViewOptions): void {
  if (!(graph instanceof Graph)) throw badArgument('What a GraphView shows', 'a Graph, as from readGraph()', graph);
  checkLook(options, ['positions', 'camera']);
  if (options.positions) checkPositions(graph, options.positions);
  if (options.camera && !(options.camera instanceof Camera))
    throw badArgument("A view's camera", 'a Camera', options.camera);
}
