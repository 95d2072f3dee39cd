import { AdaptiveResolution, Engine } from 'proscenium';
import { element } from '../element.js';
import { CATALOG } from './catalog.js';
import type { Listing } from './catalog.js';
import { showFigures, TimedPlatform } from './figures.js';
import { showSource } from './source-view.js';

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

async function launch(listing: Listing, signal: AbortSignal): Promise<void> {
  const { name, title, summary, controls, antialias, load, source } = listing;
  const canvas = element('canvas', { ariaLabel: title });
  const panel = element('div');
  byId('title').textContent = title;
  byId('summary').textContent = summary;
  byId('stage').replaceChildren(canvas);
  byId('panel').replaceChildren(panel);
  byId('controls').replaceChildren(
    ...controls.flatMap(([input, effect]) => [element('dt', {}, element('kbd', {}, input)), element('dd', {}, effect)]),
  );

  const [{ start }, files] = await Promise.all([load(), source()]);
  if (signal.aborted) return;
  showSource(byId('source'), name, files.default);

  const platform = new TimedPlatform(canvas);
  signal.addEventListener('abort', () => platform.destroy());
  const engine = new Engine({ canvas, antialias, root: 'assets', seed: Date.now(), ports: { platform } });
  signal.addEventListener('abort', () => engine.destroy());
  // A machine with no GPU draws the scene smaller, and stays responsive.
  let adaptive: AdaptiveResolution | undefined;
  const adapt = (): void => {
    adaptive?.destroy();
    adaptive = toggle.checked ? new AdaptiveResolution(engine, { frameTime: 1 / 30, minScale: 0.4 }) : undefined;
  };
  const toggle = element('input', { type: 'checkbox', checked: true, onchange: adapt });
  adapt();
  panel.after(element('label', { className: 'check' }, toggle, 'Adaptive resolution'));
  showFigures(byId('figures'), engine, platform, () => adaptive?.scale ?? 1, signal);
  canvas.focus({ preventScroll: true });
  await start({ engine, panel, signal });
}

let visit = new AbortController();

function route(): void {
  visit.abort();
  const { signal } = (visit = new AbortController());
  const name = location.hash.slice(1);
  const listing = CATALOG.find((entry) => entry.name === name);
  document.title = listing ? `${listing.title} · Proscenium` : 'Proscenium';
  byId('home').hidden = listing !== undefined;
  byId('demo').hidden = listing === undefined;
  byId('notice').textContent =
    name && !listing ? `There is no demo called “${name}”. These are the ones there are.` : '';
  for (const link of byId('links').querySelectorAll('a'))
    link.ariaCurrent = link.hash === location.hash ? 'page' : null;
  if (!listing) return byId('stage').replaceChildren();
  launch(listing, signal).catch((error: Error) => {
    if (!signal.aborted) byId('stage').replaceChildren(element('p', { role: 'alert' }, error.message));
  });
}

for (const { name, title, summary, picture } of CATALOG) {
  const href = `#${name}`;
  const parts = [
    element('img', { loading: 'lazy', src: picture, alt: '' }),
    element('h2', {}, title),
    element('p', {}, summary),
  ];
  byId('links').append(element('a', { href }, title));
  byId('cards').append(element('a', { href }, ...parts));
}
addEventListener('hashchange', route);
route();
