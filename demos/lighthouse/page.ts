// The game on a page of its own, as it would be shipped. main.ts is its place among the demos.
import { AdaptiveResolution, AutoQuality, Engine } from 'proscenium';
import { flow } from './lighthouse.js';

const canvas = document.querySelector('canvas')!;
try {
  const engine = new Engine({ canvas, root: '../assets', antialias: false, maxPixelRatio: 2, seed: Date.now() });
  new AutoQuality(engine);
  // For a machine that is slow even at the lowest quality.
  new AdaptiveResolution(engine, { frameTime: 1 / 24, minScale: 0.5 });
  canvas.focus();
  await engine.run(flow);
} catch (error) {
  document.body.textContent = String(error);
}
