import * as P from 'proscenium';
import type { Progress } from '../rules/progress.js';
import { COLORS, PLATE } from '../ui/theme.js';
import { loadIsland } from '../world/assets.js';
import { Beam } from '../world/beam.js';
import { Island } from '../world/island.js';

const FLIGHT: P.CameraKey[] = [
  { time: 0, position: [5, 18, -45], lookAt: [0, 18, -54], fov: 50 },
  { time: 4, position: [15, 33, -42], lookAt: [0, 34, -60] },
  { time: 14, position: [112, 10, -62], lookAt: [0, 21, -44], fov: 44 },
];

const starsOf = (random: P.Random): P.Point[] =>
  Array.from({ length: 700 }, () => {
    const around = random.range(0, 2 * Math.PI);
    const up = random.range(0.1, 1.1);
    const position = [P.sin(around) * P.cos(up), P.sin(up), P.cos(around) * P.cos(up)].map((part) => 2000 * part);
    return { position, size: random.range(1, 2.6), color: [1, 0.95, 0.9, Math.min(random.range(1, 3) * up, 1)] };
  });

/** Night has fallen, the beam sweeps the sea, and the ship comes in. */
export class Ending extends P.Scene<'done', Progress['tally']> {
  static override load = (assets: P.Assets): Promise<void> => loadIsland(assets, 'ending');

  readonly camera = new P.CinematicCamera(this, { path: FLIGHT, far: 3000 });
  readonly island = new Island(this, { hour: 'night' });
  readonly stars = new P.Points(this, { points: starsOf(this.random), sort: false });
  readonly ship = new P.Mesh(this, 'ship', { position: [66, 0, -78] });
  readonly story = new P.Coroutine(this, this.#tell());

  *#tell(): P.Routine {
    const { island, ship } = this;
    this.engine.use(P.Music).play('light', { sprite: 'theme', fade: 2 });
    P.tween(this, ship, { position: [64, 0, -48] }, { duration: 30, easing: 'sineOut' });
    yield;
    island.light('harbour', 'stones', 'grove', 'wreck', 'lighthouse');
    yield* P.wait(2.5);
    new Beam(this, island.lens, 2.4);
    P.playSound(this, 'sounds', { sprite: 'kindle' });
    yield* P.wait(8);
    new P.SoundSource(this, { parent: ship, referenceDistance: 50 }).play('sounds', { sprite: 'horn' });
    yield* P.wait(3.5);
    this.#sumUp();
  }

  #sumUp(): void {
    const { seconds, wisps } = this.data;
    const time = `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
    const menu = new P.Menu(this, {
      title: 'The light is lit',
      anchor: 'bottom-right',
      width: 290,
      background: PLATE,
      animate: true,
    });
    new P.Label(menu, {
      text: `The mail boat is safe.\n${time}, and ${wisps} ${wisps === 1 ? 'wisp' : 'wisps'} dispelled.`,
      size: 15,
      align: 'center',
      color: COLORS.haze,
    });
    new P.Button(menu, { label: 'Back to the title', primary: true, onClick: () => this.exit('done') });
  }
}
