import { ProsceniumError, formatValue } from '../../core/errors.js';
import { lookUp } from '../../core/look-up.js';
import { suggest } from '../../core/suggest.js';
import { SceneNode } from '../../scene/scene-node.js';
import { Entity } from '../../engine/entity.js';
import { destroyOnThrow } from '../../engine/rollback-on-throw.js';
import { isAlive, sceneStateOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { wrapFileError, within } from '../../formats/file-errors.js';
import { toLinear } from '../../core/math/color.js';
import { ModelsManager } from '../../resources/models-manager.js';
import { pickDefined } from '../../core/pick-defined.js';
import { elementAt } from '../../engine/protocols/scene-file.js';
import type { Scene } from '../../engine/scene.js';
import type { PoseSource } from '../../scene/follow-system.js';
import { builtInModules } from './built-in-modules.js';
import type { SceneDocument } from './document.js';
import { Reader } from './reader.js';
import type { SceneSource } from './reader.js';

function createObjects(reader: Reader, { document, types }: SceneSource): void {
  const { objects } = reader;
  const records = document.things;
  const attachChildren = (): void =>
    objects.forEach((parent, index) => {
      for (const child of records[index].children ?? [])
        if (child < objects.length) reader.objectAt(SceneNode, child).parent = parent as SceneNode;
    });
  // An animator of plain nodes binds to their descendants when it is created, so the hierarchy is built before the
  // first object that is not a node. Bones are nodes that are created later, so it is built again at the end.
  const firstNonNode = records.findIndex((record) => !record.node);
  records.forEach((record, index) => {
    if (index === firstNonNode) attachChildren();
    within(`object ${index}`, () => {
      const { type, node, children, follows, ...stored } = record;
      objects.push(lookUp('object type', types, type).read(stored, reader, reader.unpack(node)));
    });
  });
  attachChildren();
  records.forEach(({ follows }, index) => {
    if (follows === undefined) return;
    const source = elementAt('an object', objects, follows) as Owner & PoseSource;
    reader.objectAt(SceneNode, index).follow(source);
  });
}

function applySystemSettings(scene: Scene, document: SceneDocument): void {
  for (const { system } of builtInModules()) {
    const settings = system && document[system.key];
    if (settings) Object.assign(scene.use(system.Class), pickDefined(settings, system.settings));
  }
}

/**
 * An entity that creates and owns every object of a loaded scene file. It also applies the file's background, ambient
 * light and physics settings to its scene.
 *
 * @example
 * ```ts
 * class Town extends Scene {
 *   static override load = (assets: Assets) => loadScene(assets, 'town', 'town.scene');
 *   readonly town = new StoredScene(this, 'town');
 * }
 * ```
 */
export class StoredScene extends Entity {
  /** The file's models that had names, from which more meshes can be created. */
  readonly models = new ModelsManager();
  readonly #nodes: SceneNode[];

  /**
   * Creates the objects of a scene file. If any object fails, those already created are destroyed.
   *
   * @param owner - A scene, or an object in a scene.
   * @param name - The name that was passed to {@link loadScene}.
   * @throws {@link ProsceniumError} `unknown-name` if no such file is loaded, `bad-file` if the file describes an
   * invalid object, or `no-scene` if the owner is not in a scene.
   */
  constructor(owner: Owner, name: string) {
    const { assets, scene } = sceneStateOf(owner, 'StoredScene');
    const source = assets.catalog<SceneSource>('scene').get(name);
    super(owner);
    const { document } = source;
    const reader = new Reader(this, source);
    destroyOnThrow(this, () => {
      try {
        const [background, ambient] = [document.background, document.ambient].map((color) =>
          toLinear("A scene's color", color),
        );
        createObjects(reader, source);
        document.models.forEach(({ name }, index) => {
          if (name !== undefined) this.models.add(name, reader.model(index));
        });
        applySystemSettings(scene!, document);
        Object.assign(scene!, { background, ambient });
      } catch (cause) {
        throw wrapFileError(`Could not build the scene ${source.title}.`, cause);
      }
    });
    this.#nodes = reader.objects.filter((object) => object instanceof SceneNode);
  }

  /**
   * Finds a node of the file by name. To find objects by class, use `findAll(stored, Body)`.
   *
   * @param name - The node's name.
   * @returns The first live node with that name.
   * @throws {@link ProsceniumError} `unknown-name` if there is no such node.
   */
  getNode(name: string): SceneNode {
    const nodes = this.#nodes.filter(isAlive);
    const found = nodes.find((node) => node.name === name);
    if (found) return found;
    throw new ProsceniumError(
      'unknown-name',
      `This scene has no node named ${formatValue(name)}. ${suggest(name, nodes.map((node) => node.name).filter(Boolean))}`,
    );
  }
}
