import * as P from 'proscenium';
import { loadGraph, readGraph } from 'proscenium/graphs';
import type { Graph } from 'proscenium/graphs';
import { Notices } from '../notices.js';
import { Tuning } from '../tuning.js';
import { HeaderControls } from './header-controls.js';
import type { HeaderOption } from './header-controls.js';
import { towns, tree } from './samples.js';
import { Tab } from './tab.js';
import type { TabOptions } from './tab.js';
import { TabBar } from './tab-bar.js';

/** What is open in a tab. */
interface OpenGraph {
  readonly name: string;
  readonly options?: TabOptions;
  /** A file's contents, kept so that it can be read again with another header. */
  readonly bytes?: Uint8Array;
  getGraph: () => Graph;
  /** Made when it is first shown. */
  tab?: Tab;
  headerControls?: HeaderControls;
}

const warningsOf = ({ name, tab }: OpenGraph): string[] =>
  tab?.view.graph.warnings.map((warning) => `${name}: ${warning}`) ?? [];

export class Explorer extends P.Scene {
  static override async load(assets: P.Assets): Promise<void> {
    assets.models.add('ball', {
      geometry: P.sphere({ radius: 0.7, segments: 12 }),
      material: new P.Material({ roughness: 0.5 }),
    });
    assets.models.add('spark', new P.SpriteSheet(await P.loadTexture(assets, 'spark.png'), { height: 2.2 }));
    assets.catalog<Graph>('graph').add('imports', await loadGraph(assets, 'imports.dot'));
  }

  readonly tuning = new Tuning(this);
  readonly notices = new Notices(this.tuning);
  readonly #bar = new TabBar<OpenGraph>(this.tuning, {
    onSelect: (opened) => this.#show(opened),
    onClose: (opened) => this.#close(opened),
  });
  readonly #empty = new P.Label(this, { text: 'Choose a graph file, or drop one here.', visible: false });
  /** Above the controls of every tab. */
  readonly #headerPanel = new P.Column(this.tuning.panel);
  readonly #reopen = new P.Button(this.tuning.panel, {
    label: 'Open the samples',
    visible: false,
    onClick: () => this.#openSamples(),
  });

  /** The tab that is shown, unless all have been closed. */
  get tab(): Tab | undefined {
    return this.#bar.current?.tab;
  }

  override onEnter(): void {
    this.background = '#0d1220';
    this.ambient = [0.3, 0.3, 0.36];
    new P.DirectionalLight(this, { direction: [-1, -2, -2], intensity: 2.4 });
    this.#openSamples();
  }

  /** Opens a file in a new tab, or says what is wrong with it. */
  async open(file: File): Promise<void> {
    try {
      const bytes = new Uint8Array(await file.arrayBuffer());
      if (!P.isAlive(this)) return;
      const graph = readGraph(bytes);
      this.#show(this.#add({ name: file.name, bytes, getGraph: () => graph }));
    } catch (error) {
      if (P.isAlive(this)) this.#report(file.name, error);
    }
  }

  #openSamples(): void {
    const imports = P.assetsOf(this).catalog<Graph>('graph').get('imports');
    const first = this.#add({ name: 'Imports', getGraph: () => imports });
    this.#add({ name: 'Towns', getGraph: () => towns(10_000, 60_000), options: { layout: 'Clusters' } });
    this.#add({ name: 'Tree', getGraph: () => tree(500), options: { dimensions: 3, nodes: 'Solids' } });
    this.#show(first);
  }

  #add(opened: OpenGraph): OpenGraph {
    this.#bar.add(opened.name, opened);
    return opened;
  }

  #show(opened: OpenGraph | undefined): void {
    if (opened && !opened.tab) this.#makeTab(opened);
    this.#bar.current = opened;
    for (const each of this.#bar.items) {
      if (each.tab) each.tab.shown = each === opened;
      if (each.headerControls) each.headerControls.visible = each === opened;
    }
    this.#empty.visible = opened === undefined;
    this.#reopen.visible = opened === undefined;
  }

  #makeTab(opened: OpenGraph): void {
    const graph = opened.getGraph();
    opened.tab = new Tab(this, this.tuning, graph, opened.options);
    if (graph.format === 'edgelist') {
      opened.headerControls ??= new HeaderControls(this.#headerPanel, (header) => this.#readAgain(opened, header));
      opened.headerControls.show(graph.header);
    }
    for (const warning of warningsOf(opened)) this.notices.add('warning', warning);
  }

  #dropTab(opened: OpenGraph): void {
    for (const warning of warningsOf(opened)) this.notices.remove(warning);
    opened.tab?.destroy();
    opened.tab = undefined;
  }

  #close(opened: OpenGraph): void {
    const index = this.#bar.items.indexOf(opened);
    this.#dropTab(opened);
    opened.headerControls?.destroy();
    this.#bar.remove(opened);
    const { items, current } = this.#bar;
    this.#show(current === opened ? (items[index] ?? items.at(-1)) : current);
  }

  /** If the file cannot be read in that way, the tab stays as it was. */
  #readAgain(opened: OpenGraph, header: HeaderOption): void {
    try {
      const graph = readGraph(opened.bytes!, { header });
      opened.getGraph = () => graph;
    } catch (error) {
      this.#report(opened.name, error);
      opened.headerControls?.show(opened.getGraph().header);
      return;
    }
    this.#dropTab(opened);
    this.#show(opened);
  }

  #report(name: string, error: unknown): void {
    this.notices.add('error', `Could not read ${name}. ${(error as Error).message}`);
  }
}
