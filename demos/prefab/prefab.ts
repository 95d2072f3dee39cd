import {
  Actions,
  after,
  AspectFit,
  assetsOf,
  ControlHints,
  defineGame,
  fade,
  Label,
  loadGroup,
  playerActions,
  Prefab,
  preload,
  Scene,
  Skybox,
  Sound,
} from 'proscenium';
import type { Assets, Entity, PrefabObject } from 'proscenium';
import { Gate, Pickup, Player } from './pieces.js';
import { shadow } from './scenery.js';

type Place = 'meadow' | 'dunes';

/** The file's meshes, camera, sun and bodies need no code. Only what the artist gave a type comes here. */
class Island extends Prefab {
  readonly #chime = new Sound(this, 'chime');
  player: Player | undefined;
  coins = 0;
  found = 0;

  override onLoadObject(object: PrefabObject): Entity | void {
    const touches = (pickup: Pickup): boolean => this.player?.touches(pickup) ?? false;
    switch (object.type) {
      case 'player':
        return (this.player = new Player(this, object));
      case 'gate':
        return new Gate(this, object);
      case 'coin':
        this.coins++;
        return new Pickup(this, object, touches, () => this.#chime.play({ rate: 1 + this.found++ / 12 }));
      case 'key': {
        // In the file, a key is the child of the gate that it opens.
        const gate = object.ancestors.find((entity) => entity instanceof Gate);
        return new Pickup(this, object, touches, () => gate?.open());
      }
    }
  }
}

const PLATE = { background: 'rgba(8, 12, 26, 0.6)', weight: 600 };

export class Level extends Scene<{ next: Place }, Place> {
  static override load = (assets: Assets, place: Place): Promise<void> =>
    loadGroup(assets, 'assets.json', ['common', place]);

  readonly island = new Island(this, 'island');
  readonly sky = new Skybox(this, assetsOf(this).catalog('cubeMap').get('sky'), { lightingIntensity: 0 });
  readonly onward: Place = this.data === 'meadow' ? 'dunes' : 'meadow';
  /** The next island arrives while this one is played. */
  readonly next = preload(this, Level, this.onward);
  readonly score = new Label(this, { anchor: 'top-left', ...PLATE });
  readonly status = new Label(this, { anchor: 'top-left', ...PLATE, size: 14 });
  readonly hints = new ControlHints(this, {
    actions: new Actions(this, playerActions),
    names: { move: 'Roll' },
    touch: 'Drag to roll the ball',
  });
  #leaving = false;

  override onEnter(): void {
    this.ambient = [0.34, 0.38, 0.46];
    for (const { body, camera, entity, type } of this.island.objects) {
      if (camera) new AspectFit(camera, { minAspect: 1.5 });
      if (body?.type === 'dynamic') shadow(entity ?? this, { above: body, size: type === 'player' ? 1.3 : 1.9 });
    }
    this.onFrame();
  }

  override onForward(): void {
    if (this.#leaving || this.island.found < this.island.coins) return;
    this.#leaving = true;
    after(this, 0.7, () => this.exit('next', this.onward));
  }

  override onFrame(): void {
    const { fraction, bytesLoaded } = this.next.progress;
    this.score.text = `Coins ${this.island.found} / ${this.island.coins}`;
    this.status.text = fraction === 1 ? 'Next island ready' : `Next island: ${Math.round(bytesLoaded / 1000)} kB`;
  }
}

export const flow = defineGame({
  name: 'proscenium prefab demo',
  start: 'level',
  scenes: { level: Level },
  routes: { level: { next: 'level' } },
  transition: fade({ duration: 0.4, color: 'white' }),
});
