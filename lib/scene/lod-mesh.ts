import { inRange } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { RELEASE } from '../core/lifetime.js';
import { SOURCE_OPTIONS } from '../engine/component.js';
import { stageOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { Attributes, BatchRenderer, InstanceLayout } from '../resources/batch-renderer.js';
import { DetailLevels, DITHERED } from '../render/culling/detail-levels.js';
import type { LodEntry, LodModelBinder, Level } from '../render/culling/detail-levels.js';
import { Mesh } from './mesh.js';
import type { MeshOptions } from './mesh.js';
import { LEVELS, REDISPLAY } from './has-lods.js';
import { SLOT } from './transform-node.js';
import { worldOf } from './scene-node.js';
import { checkVisualOptions } from './visual.js';

/** One level of a `LodMesh`. */
export interface DetailLevel {
  model: string;
  /** The distance up to which it is shown, in metres. The last may leave it out; if it does not, nothing is shown beyond. */
  until?: number;
}

/** What `new LodMesh` takes. */
export interface LodMeshOptions extends MeshOptions {
  /** How far past a boundary the camera must be for the level to change, as a share of its distance. Default 0.1. */
  hysteresis?: number;
  /** The seconds that a dithered cross-fade takes. Default 0, a hard swap. */
  fade?: number;
}

class LodSystem extends DetailLevels {
  constructor(scene: Owner) {
    super(worldOf(scene));
  }
}

function checkLevels(levels: readonly DetailLevel[]): void {
  if (!(levels?.length > 0)) throw badArgument('Levels of detail', 'a list of one or more { model, until }', levels);
  const distances = levels.map((level) => level?.until ?? Infinity);
  if (!distances.every((until, i) => typeof until === 'number' && until > (i > 0 ? distances[i - 1] : 0))) {
    throw badArgument("The levels' distances", 'above 0 and rising, with only the last left out', distances);
  }
}

/**
 * A mesh whose model depends on its distance from the nearest camera. Each level is batched like any other mesh. Its
 * `model`, its bounds and what a ray meets are always the first level's.
 *
 * @example new LodMesh(this, [{ model: 'oak', until: 30 }, { model: 'oak, far', until: 200 }], { fade: 0.3 });
 */
export class LodMesh extends Mesh {
  readonly #detail: LodEntry;
  readonly #system: DetailLevels;

  constructor(
    owner: Owner,
    levels: readonly DetailLevel[],
    { hysteresis = 0.1, fade = 0, ...options }: LodMeshOptions = {},
  ) {
    const { world, assets } = stageOf(owner, 'LodMesh');
    checkLevels(levels);
    inRange('hysteresis', hysteresis, 0, 0.9);
    inRange('The seconds of a fade', fade, 0);
    checkVisualOptions(world, options);
    const models = levels.map(({ model }) => assets.models.get(model));
    // Every level is made ready now, so that no change of level links a program.
    const admitted = levels.map(({ model: name, until = Infinity }, i) => ({
      until,
      plain: world.models.admit(models[i], name),
      dithered: fade > 0 ? world.modelsFor(DITHERED).admit(models[i], name) : undefined,
      record: 0,
    }));
    super(owner, levels[0].model, options);
    for (let i = 1; i < models.length; i++)
      if (models[i].attributed) admitted[i].record = world.looks.records.add(models[i].record);
    this.#detail = {
      slot: this[SLOT],
      levels: admitted,
      hysteresis,
      fade,
      level: 0,
      display: world,
      placed: false,
      seat: 0,
    };
    this.#system = this.scene.use(LodSystem);
    this.#system.add(this.#detail);
    this.#count('addUser');
  }

  /** The index of the level in the last frame; the number of levels if it was beyond them all. */
  get level(): number {
    return this.#detail.level;
  }

  /** Sets them in each level that has this renderer. */
  override setAttributes<Layout extends InstanceLayout>(
    renderer: BatchRenderer<Layout>,
    values: Attributes<NoInfer<Layout>>,
  ): this {
    void this[SLOT]; // which throws if the mesh has gone
    const { records } = worldOf(this).looks;
    const later = this.#detail.levels.filter(({ record, plain }) => record > 0 && plain.model.attributed === renderer);
    if (later.length === 0 || this.model.attributed === renderer) super.setAttributes(renderer, values);
    for (const { record } of later) {
      renderer.packing!.write(values, records.data, record * 4);
      records.touch(record * 4, record * 4 + renderer.packing!.size);
    }
    return this;
  }

  /** @internal */
  get [SOURCE_OPTIONS](): Pick<LodMeshOptions, 'hysteresis' | 'fade'> {
    return { hysteresis: this.#detail.hysteresis, fade: this.#detail.fade };
  }

  /** @internal */
  get [LEVELS](): readonly Level[] {
    return this.#detail.levels;
  }

  /** @internal */
  [REDISPLAY](display: LodModelBinder): void {
    this.#system.redisplay(this.#detail, display);
  }

  override [RELEASE](): void {
    for (const { record, plain } of this.#detail.levels) {
      if (record > 0) worldOf(this).looks.records.free(record, plain.model.record.length / 4);
    }
    this.#system.remove(this.#detail);
    this.#count('removeUser');
    super[RELEASE]();
  }

  #count(change: 'addUser' | 'removeUser'): void {
    const world = worldOf(this);
    for (const { plain, dithered } of this.#detail.levels) {
      world.models[change](plain);
      if (dithered) world.modelsFor(DITHERED)[change](dithered);
    }
  }
}
