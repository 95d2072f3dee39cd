// Graphs and their files
export { Graph } from './graph.js';
export type { GraphData, GraphHeader, GraphInput, GraphLink, GraphNode, LinkInput, NodeInput } from './graph.js';
export { loadGraph, readGraph } from './readers/read-graph.js';
export type { GraphReader, ReadGraphOptions } from './readers/reader.js';
export { writeGraph } from './write-graph.js';
export type { WriteGraphOptions } from './write-graph.js';

// Layouts
export { findClusters } from './clusters.js';
export { ForceLayout } from './force-layout.js';
export type { ForceLayoutOptions } from './force-layout.js';
export { circularLayout, clusterLayout, fileLayout } from './layouts.js';

// On screen
export type { Flash, FlashOptions, FlashPhase, Pulse, PulseOptions } from './flash.js';
export { GraphCamera } from './graph-camera.js';
export { GraphControls } from './graph-controls.js';
export type { GraphControlsOptions } from './graph-controls.js';
export { GraphView } from './graph-view.js';
export type { NodeRef } from './graph-view.js';
export type { GraphLabelOptions } from './labels.js';
export type { GraphStyleFunctions, LinkStyle, NodeShape, NodeStyle } from './styles.js';
export type { GraphStyleOptions, GraphViewOptions } from './view-options.js';

// Earlier names
export type {
  /** @deprecated Use `GraphStyleOptions`. */
  GraphStyleOptions as GraphLook,
} from './view-options.js';
