import { AdaptiveResolution, Engine } from 'proscenium';
import { element } from '../element.js';
import { CATALOG } from './catalog.js';
import type { Listing } from './catalog.js';
import { showFigures, TimedPlatform } from './figures.js';
import { ScrollPositions } from './scroll.js';
import { showSource } from './source-view.js';

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

/** A browser does not fetch a script again once it has failed, so only a reload can help. */
function showFailure(container: HTMLElement, message: string): void {
  const reload = element('button', { type: 'button', onclick: () => location.reload() }, 'Reload the page');
  container.replaceChildren(element('div', { className: 'failure' }, element('p', { role: 'alert' }, message), reload));
}

/** The source is loaded apart from the demo, so that either can fail without the other. */
async function loadSource({ name, source }: Listing, signal: AbortSignal): Promise<void> {
  byId('source').replaceChildren();
  const files = await source().catch(() => undefined);
  if (signal.aborted) return;
  if (files) showSource(byId('source'), name, files.default);
  else showFailure(byId('source'), 'The source of this demo could not be downloaded.');
}

async function launch(listing: Listing, signal: AbortSignal): Promise<void> {
  const { title, summary, controls, antialias, load } = listing;
  const canvas = element('canvas', { 'aria-label': title });
  const panel = element('div');
  byId('title').textContent = title;
  byId('summary').textContent = summary;
  byId('stage').replaceChildren(canvas);
  byId('panel').replaceChildren(panel);
  byId('figures').replaceChildren();
  byId('controls').replaceChildren(
    ...controls.flatMap(([input, effect]) => [element('dt', {}, element('kbd', {}, input)), element('dd', {}, effect)]),
  );

  const { start } = await load().catch((cause: unknown) => {
    throw new Error(`${title} could not be downloaded. Check your connection.`, { cause });
  });
  if (signal.aborted) return;

  const platform = new TimedPlatform(canvas);
  signal.addEventListener('abort', () => platform.destroy());
  const engine = new Engine({
    canvas,
    antialias,
    maxPixelRatio: 2,
    root: 'assets',
    seed: Date.now(),
    ports: { platform },
  });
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

/** Marks the current demo's link, and scrolls the row of links to it if that is too long to show whole. */
function markCurrentLink(): void {
  const row = byId('links');
  for (const link of row.querySelectorAll('a')) {
    if (link.hash !== location.hash) link.removeAttribute('aria-current');
    else {
      link.setAttribute('aria-current', 'page');
      row.scrollLeft = link.offsetLeft - row.offsetLeft - (row.clientWidth - link.offsetWidth) / 2;
    }
  }
}

const scrollPositions = new ScrollPositions();
let visit = new AbortController();

function route(): void {
  scrollPositions.leave();
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  const name = location.hash.slice(1);
  const listing = CATALOG.find((entry) => entry.name === name);
  document.title = listing ? `${listing.title} · Proscenium` : 'Proscenium';
  document.body.classList.toggle('in-demo', listing !== undefined);
  byId('home').hidden = listing !== undefined;
  byId('demo').hidden = listing === undefined;
  byId('notice').textContent = name && !listing ? `There is no demo called “${name}”. Choose one of these.` : '';
  markCurrentLink();
  scrollPositions.arrive(name === '');
  if (!listing) return byId('stage').replaceChildren();
  void loadSource(listing, signal);
  launch(listing, signal).catch((error: Error) => {
    if (!signal.aborted) showFailure(byId('stage'), error.message);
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
byId('about').onclick = () => byId('details').scrollIntoView();
// The links wrap to any number of rows, and the stage has to fit in what they leave of the window.
new ResizeObserver(() => {
  document.body.style.setProperty('--header-height', `${byId('header').offsetHeight}px`);
}).observe(byId('header'));
addEventListener('hashchange', route);
route();
