import * as P from 'proscenium';
import {
  circularLayout,
  clusterLayout,
  fileLayout,
  ForceLayout,
  GraphCamera,
  GraphControls,
  GraphView,
  writeGraph,
} from 'proscenium/graphs';
import type { Graph, GraphNode } from 'proscenium/graphs';
import type { Tuning } from '../tuning.js';

export type LayoutName = 'File' | 'Clusters' | 'Circle' | 'Forces';
export const MODELS = { Shapes: undefined, Sprites: 'spark', Solids: 'ball' } as const;

export interface TabOptions {
  layout?: LayoutName;
  dimensions?: 2 | 3;
  nodes?: keyof typeof MODELS;
}

/** The levels that it can be folded at, after none. */
const LEVELS = [0, 6, 5, 4, 3, 2];

/** One graph, with its own camera, selection and controls. While it is hidden, all of them stay as they are. */
export class Tab extends P.Entity {
  readonly view: GraphView;
  readonly controls: GraphControls;
  readonly #tuning: Tuning;
  readonly #panel: P.Column;
  readonly #unfold: P.Button;
  readonly #status: P.Label;
  readonly #fold: P.Choice<number>;
  #layout: LayoutName;
  #forces: ForceLayout | undefined;
  #isBusy = false;

  constructor(owner: P.Owner, tuning: Tuning, graph: Graph, options: TabOptions = {}) {
    super(owner);
    const { layout, dimensions, nodes = 'Shapes' } = options;
    const view = new GraphView(this, graph, { dimensions, model: MODELS[nodes], labels: { minPixels: 7 } });
    this.view = view;
    const layouts: LayoutName[] = [...(fileLayout(graph) ? (['File'] as const) : []), 'Clusters', 'Circle', 'Forces'];
    this.#tuning = tuning.frame(view.camera);
    this.controls = new GraphControls(view);
    this.#layout = layout ?? (layouts[0] === 'File' ? 'File' : 'Forces');
    this.#status = new P.Label(this, { anchor: 'bottom-left', size: 14, background: 'rgb(17 21 33 / 0.85)' });

    const column = new P.Column(tuning.panel);
    this.#panel = column;
    new P.TextField(column, { label: 'Find', onSubmit: (text) => this.controls.find(text) });
    new P.Choice(column, {
      label: 'Layout',
      options: layouts,
      value: this.#layout,
      onChange: (name) => this.layOut(name),
    });
    const looks = Object.keys(MODELS) as (keyof typeof MODELS)[];
    new P.Choice(column, {
      label: 'Nodes',
      options: looks,
      value: nodes,
      onChange: (name) => view.set({ model: MODELS[name] }),
    });
    this.#fold = new P.Choice(column, {
      label: 'Group',
      options: LEVELS,
      format: (level) => (level ? `${2 ** level} across` : 'Off'),
      onChange: (level) => (level ? view.fold(level) : view.unfold()),
    });
    this.#unfold = new P.Button(column, { label: 'Unfold the selection', onClick: () => this.#unfoldSelection() });
    const deepen = (isDeep: boolean): void => {
      view.set({ dimensions: isDeep ? 3 : 2 });
      this.layOut(this.#layout);
    };
    new P.Toggle(column, { label: '3D', value: view.dimensions === 3, onChange: deepen });
    new P.Toggle(column, { label: 'Traffic', onChange: (isOn) => (this.#isBusy = isOn) });
    const save = (): void =>
      P.downloadFile(
        this,
        'graph.json',
        new TextEncoder().encode(writeGraph(graph, 'json', { positions: view.positions })),
      );
    new P.Button(column, { label: 'Fit', onClick: () => this.#fit() });
    new P.Button(column, { label: 'Save as JSON', onClick: save });
    if (this.#layout === 'Forces') this.layOut('Forces');
    else this.#fit();
  }

  set shown(isShown: boolean) {
    for (const part of [this.view, this.view.camera, this.#panel, this.#status]) part.visible = isShown;
    if (isShown) this.view.camera.activate();
  }

  layOut(name: LayoutName): void {
    const { view } = this;
    const { graph, dimensions } = view.unfold();
    this.#layout = name;
    this.#fold.value = 0;
    let positions;
    if (name === 'File') positions = fileLayout(graph);
    else if (name === 'Circle') positions = circularLayout(graph);
    view.setPositions(positions ?? clusterLayout(graph, { dimensions }));
    this.#fit();
    // The camera follows until the graph has found its size, and is then the player's.
    if (name === 'Forces') this.#forces = new ForceLayout(view, { onProgress: (share) => share < 0.5 && this.#fit() });
  }

  override onForward(): void {
    const { view, input } = this;
    if (!view.visible) return;
    if (input.popKey('KeyF')) this.#fit();
    if (input.popKey('KeyU')) this.#unfoldSelection();
    this.#unfold.visible = this.#fold.value > 0;
    if (this.#isBusy && view.graph.links.length > 0) this.#sendMessage();
    const forces =
      this.#forces && P.isAlive(this.#forces) ? `Laying out, ${Math.round(100 * this.#forces.progress)}%` : '';
    this.#status.text =
      this.#describe(view.hovered) || forces || `${count(view.graph.nodes)} nodes, ${count(view.graph.links)} links`;
  }

  /** Its controls are in the Options panel, which outlives it. */
  override onDestroy(): void {
    this.#panel.destroy();
  }

  #unfoldSelection(): void {
    for (const node of this.view.selection) this.view.unfold(node);
  }

  /** Clear of the tabs, and of a floating Options panel. */
  #fit(): void {
    const { camera } = this.view.fit();
    if (camera instanceof GraphCamera) camera.magnify(0.9).slide(this.#tuning.floats ? -120 : 0, 14);
  }

  #sendMessage(): void {
    const { view } = this;
    const link = this.scene.random.pick(view.graph.links);
    view.flash(link, { color: '#ffe9a8', hold: 0.6 });
    view.pulse(link, { color: '#ffe9a8', onEnd: () => view.flash(link.target) });
  }

  #describe(node: GraphNode | undefined): string {
    if (node?.members) return `${count(node.members)} nodes. Select it, and press U or Unfold`;
    return node ? `${node.label.slice(0, 80)}: ${this.view.graph.degreeOf(node)} links` : '';
  }
}

const count = ({ length }: readonly unknown[]): string => length.toLocaleString('en');
