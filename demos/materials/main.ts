import { assetsOf, loadTexture } from 'proscenium';
import type { ToneCurve } from 'proscenium';
import type { DemoHost } from '../demo.js';
import { choice, qualityChoice, slider } from '../fields.js';
import { Materials } from './materials.js';

const CURVES: ToneCurve[] = ['neutral', 'aces', 'uncharted2', 'reinhard', 'none'];

export async function start({ engine, panel }: DemoHost): Promise<unknown> {
  const quality = qualityChoice(engine);
  const studio = await loadTexture(assetsOf(engine), 'studio.hdr');
  const ended = engine.run(Materials);
  await engine.ready();
  const scene = engine.scene as Materials;
  panel.append(
    slider('Hour', 15.5, [5, 19, 0.25], (hour) => scene.setHour(hour)),
    choice('Surroundings', ['Sky', 'HDR picture'], (name) => scene.showPanorama(name === 'Sky' ? undefined : studio)),
    choice('Tone curve', CURVES, (curve) => (scene.tone.curve = curve)),
    quality,
  );
  return ended;
}
