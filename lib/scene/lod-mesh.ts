import { inRange } from '../core/checks.js';
import { badArgument } from '../core/errors.js';
import { RELEASE } from '../core/lifetime.js';
import { checkConstructorOptions, checkSpelling, OPTION_NAMES } from '../core/options.js';
import { SOURCE_OPTIONS } from '../engine/component.js';
import { sceneStateOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import type { Attributes, BatchRenderer, InstanceLayout } from '../resources/batch-renderer.js';
import { LodSelector, DITHERED } from '../render/culling/lod-selector.js';
import type { LodEntry, LodModelBinder, LodLevel } from '../render/culling/lod-selector.js';
import { Mesh, MESH_OPTIONS } from './mesh.js';
import type { MeshOptions } from './mesh.js';
import { LEVELS, SET_LOD_BINDER } from './has-lods.js';
import { SLOT } from './transform-node.js';
import { worldOf } from './scene-node.js';
import { checkVisualOptions } from './visual.js';

/** One level of detail of a {@link LodMesh}. */
export interface DetailLevel {
  /** The name of the level's model in `scene.models`. */
  model: string;
  /**
   * The distance from the camera up to which the level is shown, in meters. Only the last level may omit it, and is
   * then shown at any distance. If the last level has a distance, nothing is shown beyond it.
   */
  until?: number;
}

const LEVEL_FIELDS = ['model', 'until'] as const;

/** The options of a mesh, and how a {@link LodMesh} changes between its levels. */
export interface LodMeshOptions extends MeshOptions {
  /**
   * How far past a level's distance the camera must move before the level changes, as a fraction of that distance, from
   * 0 to 0.9. It prevents flickering at the boundary.
   *
   * @defaultValue 0.1
   */
  hysteresis?: number;
  /** The duration of a dithered cross-fade between levels, in seconds. At 0, levels switch at once. @defaultValue 0 */
  fade?: number;
}

const LOD_MESH_OPTIONS = [...MESH_OPTIONS, 'hysteresis', 'fade'] as const;

class LodSystem extends LodSelector {
  constructor(scene: Owner) {
    super(worldOf(scene));
  }
}

function checkLevels(levels: readonly DetailLevel[]): void {
  if (!(levels?.length > 0)) throw badArgument('Levels of detail', 'a list of one or more { model, until }', levels);
  for (const level of levels) checkSpelling('A level of detail', level, LEVEL_FIELDS);
  const distances = levels.map((level) => level?.until ?? Infinity);
  if (!distances.every((until, i) => typeof until === 'number' && until > (i > 0 ? distances[i - 1] : 0))) {
    throw badArgument(
      "The levels' until distances",
      'above 0 and increasing (only the last may be omitted)',
      distances,
    );
  }
}

/**
 * A mesh with levels of detail (LOD). It shows a different model depending on its distance from the nearest camera that
 * sees its layer. Each level is batched like any other mesh. `model`, `getWorldBounds` and raycasts use the
 * first level, at any distance.
 *
 * @example
 * ```ts
 * new LodMesh(this, [{ model: 'oak', until: 30 }, { model: 'oak-far', until: 200 }], { fade: 0.3 });
 * ```
 */
export class LodMesh extends Mesh {
  static override readonly [OPTION_NAMES]: readonly string[] = LOD_MESH_OPTIONS;

  readonly #entry: LodEntry;
  readonly #system: LodSelector;

  /**
   * Creates a mesh with levels of detail, and uploads the models of all its levels.
   *
   * @param owner - The scene, or an object in a scene, that owns the node. The node is destroyed with its owner.
   * @param levels - One or more levels, from the nearest to the farthest.
   * @param options - The initial transform and appearance, and how levels change.
   * @throws {@link ProsceniumError} `unknown-name` if a level's model does not exist, `bad-argument` if the distances
   *   do not increase or an option is invalid, or `no-scene` if the owner is not in a scene.
   */
  constructor(owner: Owner, levels: readonly DetailLevel[], options: LodMeshOptions = {}) {
    checkConstructorOptions(new.target, options, LOD_MESH_OPTIONS, owner);
    const { hysteresis = 0.1, fade = 0, ...rest } = options;
    const { world, assets } = sceneStateOf(owner, 'LodMesh');
    checkLevels(levels);
    inRange('hysteresis', hysteresis, 0, 0.9);
    inRange('fade', fade, 0);
    checkVisualOptions(world, rest);
    const models = levels.map(({ model }) => assets.models.get(model));
    // Every level is uploaded now, so that no change of level compiles a shader.
    const lodLevels = levels.map(({ model: name, until = Infinity }, i) => ({
      until,
      plain: world.models.getOrUpload(models[i], name),
      dithered: fade > 0 ? world.modelsFor(DITHERED).getOrUpload(models[i], name) : undefined,
      record: 0,
    }));
    super(owner, levels[0].model, rest);
    for (let i = 1; i < models.length; i++)
      if (models[i].attributeRenderer) lodLevels[i].record = world.instanceState.records.add(models[i].record);
    this.#entry = {
      slot: this[SLOT],
      levels: lodLevels,
      hysteresis,
      fade,
      level: 0,
      binder: world,
      placed: false,
      index: 0,
    };
    this.#system = this.scene.use(LodSystem);
    this.#system.add(this.#entry);
    this.#updateUsers('addUser');
  }

  /**
   * The index of the level shown in the last frame. It is the number of levels if the mesh was beyond the last level.
   */
  get level(): number {
    return this.#entry.level;
  }

  /**
   * Sets this mesh's values for attributes of a custom renderer, in every level that uses that renderer.
   *
   * @param renderer - The renderer of one or more of the levels.
   * @param values - The new values, by attribute name. Attributes that are omitted keep their values.
   * @returns This mesh, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if no level uses that renderer or a value is invalid, or
   *   `unknown-name` if the renderer has no such attribute.
   */
  override setAttributes<Layout extends InstanceLayout>(
    renderer: BatchRenderer<Layout>,
    values: Attributes<NoInfer<Layout>>,
  ): this {
    void this[SLOT]; // Throws if the mesh has been destroyed.
    const { records } = worldOf(this).instanceState;
    const laterLevels = this.#entry.levels.filter(
      ({ record, plain }) => record > 0 && plain.model.attributeRenderer === renderer,
    );
    if (laterLevels.length === 0 || this.model.attributeRenderer === renderer) super.setAttributes(renderer, values);
    for (const { record } of laterLevels) {
      renderer.packing!.write(values, records.data, record * 4);
      records.markDirty(record * 4, record * 4 + renderer.packing!.size);
    }
    return this;
  }

  /** @internal */
  get [SOURCE_OPTIONS](): Pick<LodMeshOptions, 'hysteresis' | 'fade'> {
    return { hysteresis: this.#entry.hysteresis, fade: this.#entry.fade };
  }

  /** @internal */
  get [LEVELS](): readonly LodLevel[] {
    return this.#entry.levels;
  }

  /** @internal */
  [SET_LOD_BINDER](binder: LodModelBinder): void {
    this.#system.setBinder(this.#entry, binder);
  }

  override [RELEASE](): void {
    for (const { record, plain } of this.#entry.levels) {
      if (record > 0) worldOf(this).instanceState.records.free(record, plain.model.record.length / 4);
    }
    this.#system.remove(this.#entry);
    this.#updateUsers('removeUser');
    super[RELEASE]();
  }

  #updateUsers(change: 'addUser' | 'removeUser'): void {
    const world = worldOf(this);
    for (const { plain, dithered } of this.#entry.levels) {
      world.models[change](plain);
      if (dithered) world.modelsFor(DITHERED)[change](dithered);
    }
  }
}
