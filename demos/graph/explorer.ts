import * as P from 'proscenium';
import { loadGraph } from 'proscenium/graphs';
import type { Graph } from 'proscenium/graphs';
import { Tuning } from '../tuning.js';
import { towns, tree } from './samples.js';
import { Tab } from './tab.js';
import type { TabOptions } from './tab.js';

const PLATE = 'rgb(17 21 33 / 0.94)';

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
  readonly bar = new P.Row(this.tuning, { anchor: 'top-left', gap: 4 });
  readonly notice = new P.Label(this.tuning, { anchor: 'top-left', width: '55%', background: PLATE, role: 'status' });
  /** A tab is made when it is first shown. */
  readonly #tabs = new Map<P.Button, Tab>();
  tab: Tab | undefined;

  override onEnter(): void {
    this.background = '#0d1220';
    this.ambient = [0.3, 0.3, 0.36];
    new P.DirectionalLight(this, { direction: [-1, -2, -2], intensity: 2.4 });
    const imports = P.assetsOf(this).catalog<Graph>('graph').get('imports');
    const showFirst = this.#add('Imports', () => imports);
    this.#add('Towns', () => towns(10_000, 60_000), { layout: 'Clusters' });
    this.#add('Tree', () => tree(500), { dimensions: 3, nodes: 'Solids' });
    showFirst();
  }

  /** Opens a file in a new tab, or says what is wrong with it. */
  async open(file: File): Promise<void> {
    try {
      const graph = await loadGraph(P.assetsOf(this), file);
      this.#add(file.name.slice(0, 18), () => graph)();
      this.notice.text = graph.warnings.join(' ');
    } catch (error) {
      if (P.isAlive(this)) this.notice.text = (((error as Error).cause ?? error) as Error).message;
    }
  }

  #add(label: string, make: () => Graph, options?: TabOptions): () => void {
    const show = (): void => {
      this.tab = this.#tabs.get(button) ?? new Tab(this, this.tuning.panel, make(), options);
      for (const [each, tab] of this.#tabs.set(button, this.tab)) {
        tab.shown = tab === this.tab;
        each.opacity = tab === this.tab ? 1 : 0.55;
      }
      this.notice.text = '';
    };
    const button: P.Button = new P.Button(this.bar, { label, opacity: 0.55, onClick: show });
    return show;
  }
}
