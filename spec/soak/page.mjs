// One demo at a time, on an engine that is stepped by hand.
import { Engine } from 'proscenium';
import { CATALOG } from '../../demos/launcher/catalog.js';
import { countObjects } from './gl-objects.mjs';
import { STREAMING, TOURS } from './tours.mjs';

/** Odd sizes, a sliver and nothing at all, each of which is followed by one that draws. */
const SIZES = [
  [161, 97],
  [0, 0],
  [96, 160],
  [300, 1],
  [192, 108],
];

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const once = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));

/** Starts a demo as the launcher does, up to the moment that it asks for its run. */
async function askedBy({ load }, engine, signal) {
  const { start } = await load();
  const asked = new Promise((resolve) => (engine.run = (...given) => (resolve(given), new Promise(() => {}))));
  void start({ engine, panel: document.createElement('div'), signal });
  return asked.finally(() => delete engine.run);
}

async function open(name) {
  const listing = CATALOG.find((each) => each.name === name);
  const box = document.body.appendChild(document.createElement('div'));
  const canvas = box.appendChild(document.createElement('canvas'));
  const engine = new Engine({ canvas, antialias: listing.antialias, clock: 'manual', root: 'assets' });
  const gl = canvas.getContext('webgl2');
  const objects = countObjects(gl);
  const loser = gl.getExtension('WEBGL_lose_context');
  const visit = new AbortController();
  const [game, data] = await askedBy(listing, engine, visit.signal);
  const tour = TOURS[name] ?? [['again']];
  const left = [];
  let failure;

  async function draw(seconds) {
    engine.step(seconds);
    await pause();
    if (failure) throw failure;
    const error = gl.getError();
    if (error) throw new Error(`GL error 0x${error.toString(16)}`);
  }

  /** Runs frames until the next scene is playing, and has been drawn. */
  async function arrive() {
    do {
      if (engine.state === 'idle') engine.run(game, data).catch((error) => (failure = error));
      if (engine.state === 'loading') await engine.ready();
      await draw(engine.state === 'leaving' ? 0.1 : undefined);
    } while (engine.state !== 'playing' || engine.scene === left.at(-1)?.deref());
  }

  async function resize([width, height]) {
    Object.assign(box.style, { width: `${width}px`, height: `${height}px` });
    for (let i = 0; i < 2; i++) await new Promise(requestAnimationFrame);
  }

  async function loseContext() {
    loser.loseContext();
    await once(canvas, 'webglcontextlost');
    // A lost context reports that once.
    gl.getError();
    await draw();
    loser.restoreContext();
    await once(canvas, 'webglcontextrestored');
  }

  await resize(SIZES.at(-1));
  await arrive();
  return {
    /** Each lap ends in the scene that it began in, at the size that it began at. */
    async laps(count, { losesContext }) {
      if (engine.state === 'idle') await arrive();
      for (let i = 0; i < count; i++) {
        await resize(SIZES[left.length % SIZES.length]);
        for (const [code, dataOf] of tour) {
          left.push(new WeakRef(engine.scene));
          engine.scene.exit(code, dataOf?.(engine.scene));
          await arrive();
          if (losesContext && left.length % 7 === 0) await loseContext();
        }
      }
      await resize(SIZES.at(-1));
      // Long enough for a fade to end, for what is unused to be freed, and for a film's first picture to be decoded.
      for (let i = 0; i < 8; i++) await pause(100).then(() => draw(0.1));
    },
    async stopStreaming() {
      if (!STREAMING.includes(name)) return;
      engine.scene.exit('again');
      for (let i = 0; i < 4; i++) await pause(100).then(draw);
    },
    scenesInLap: tour.length,
    counts: () => ({ changes: left.length, losses: objects.losses, objects: objects.live.size, ...engine.stats }),
    scenesKept: () => left.filter((scene) => scene.deref()).length,
    /** How many GL objects outlive the engine. */
    close() {
      visit.abort();
      engine.destroy();
      box.remove();
      return objects.live.size;
    },
  };
}

globalThis.soak = { names: CATALOG.map(({ name }) => name), open };
