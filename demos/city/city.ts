import {
  Actions,
  Camera,
  cone,
  DirectionalLight,
  Label,
  Material,
  Mesh,
  pick,
  playerActions,
  Scene,
  SceneNode,
  TouchStick,
} from 'proscenium';
import { buildCity, Building, SIDE } from './blocks.js';

const clamp = (value: number, min: number, max: number): number => Math.max(min, Math.min(max, value));

const HINT = 'Click or tap a building';

/** A square in the top right corner, whatever the canvas's shape. */
function mapViewport({ engine }: Scene): number[] {
  const { width, height } = engine.ports.platform.fitSurface();
  const shorter = Math.min(width, height);
  const across = shorter / width || 1;
  const down = shorter / height || 1;
  return [1 - 0.275 * across, 0.025 * down, 0.25 * across, 0.25 * down];
}

export class City extends Scene<never> {
  readonly drone = new SceneNode(this, { position: [120, 105, 420] });
  readonly camera = new Camera(this, { parent: this.drone, fov: 50, near: 1, far: 900, layers: [0] }).tilt(-0.3);
  /** It goes where the drone goes, but north stays up. */
  readonly map = new Camera(this, {
    parent: this.drone,
    inherit: { rotation: false },
    position: [0, 200, 0],
    projection: 'orthographic',
    height: 260,
    viewport: mapViewport(this),
  }).tilt(-Math.PI / 2);
  readonly sun = new DirectionalLight(this, { direction: [1, -0.45, 0.35], color: '#ffb98a', intensity: 3.6 });
  readonly caption = new Label(this, { text: HINT, anchor: 'bottom', size: 16, background: '#0009' });
  readonly actions = new Actions(this, playerActions);
  readonly stick = new TouchStick(this, { action: 'move', offset: [0, -40] });
  #chosen: Building | undefined;

  override onEnter(): void {
    this.background = '#e8a896';
    this.ambient = [0.2, 0.2, 0.36];
    buildCity(this);
    // Only the map sees layer 1.
    this.models.add('arrow', { geometry: cone({ radius: 11, height: 32 }), material: new Material({ unlit: true }) });
    new Mesh(this, 'arrow', { parent: this.drone, position: [0, 40, 0], layer: 1 }).tilt(-Math.PI / 2);
  }

  override onFrame(): void {
    this.map.viewport = mapViewport(this);
  }

  override onForward(dt: number): void {
    const { input, drone, camera } = this;
    const [right, forward] = this.actions.vector('move');
    const { isDown, dx, dy } = input.pointer;
    drone.pan(-right * dt + (isDown ? dx / 400 : 0));
    drone.translate(0, 0, -(14 + 150 * forward) * dt, 'own');
    if (isDown) camera.setEuler(clamp(camera.getEuler()[0] + dy / 400, -1.4, 0.1), 0, 0);
    const [x, y, z] = drone.getPosition();
    if (Math.max(Math.abs(x), Math.abs(z)) > SIDE / 2 - 900) drone.teleport([0, y, 0]);

    const click = input.popPointer('click');
    if (!click) return;
    const owner = (pick(this.map, click.x, click.y) ?? pick(camera, click.x, click.y))?.mesh.owner;
    this.#choose(owner instanceof Building ? owner : undefined);
  }

  #choose(building: Building | undefined): void {
    if (this.#chosen) this.#chosen.mesh.tint = 'white';
    if (building) building.mesh.tint = [0.4, 3.5, 3];
    this.caption.text = building ? `${building.mesh.getScale()[1] / 3} floors` : HINT;
    this.#chosen = building;
  }
}
