import { ProsceniumError, formatValue } from '../../core/errors.js';
import { lookUp } from '../../core/look-up.js';
import { suggest } from '../../core/suggest.js';
import { SceneNode } from '../../scene/scene-node.js';
import { Entity } from '../../engine/entity.js';
import { destroyOnThrow } from '../../engine/rollback-on-throw.js';
import { isAlive, stageOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { faultAt, within } from '../../formats/file-errors.js';
import { LightGrid } from '../../features/graphics/lighting/light-grid.js';
import { toLinear } from '../../core/math/color.js';
import { ModelsManager } from '../../resources/models-manager.js';
import { Body } from '../../features/physics/body.js';
import { PhysicsWorld } from '../../features/physics/physics-world.js';
import { codecGroups } from './codecs.js';
import { GRID_SETTINGS, PHYSICS_SETTINGS, pick } from './document.js';
import type { SceneDocument } from './document.js';
import { Reader } from './reader.js';
import type { SceneSource } from './reader.js';

function build(reader: Reader, { things: records }: SceneDocument): void {
  const { things } = reader;
  const codecs = Object.fromEntries(codecGroups().flatMap((group) => group.map((each) => [each.type, each])));
  /** An animator of plain nodes takes those that are below it as it is made, and bones are made later still. */
  const link = (): void =>
    things.forEach((parent, index) => {
      for (const child of records[index].children ?? [])
        if (child < things.length) reader.thing(SceneNode, child).parent = parent as SceneNode;
    });
  let isLinked = false;
  records.forEach((record, index) => {
    if (!record.node && !isLinked) isLinked = (link(), true);
    within(`thing ${index}`, () =>
      things.push(lookUp('type of thing', codecs, record.type).read(record, reader, reader.unpack(record.node))),
    );
  });
  link();
  records.forEach(({ follows }, index) => {
    if (follows !== undefined)
      reader
        .thing(SceneNode, index)
        .follow(things[follows] instanceof Body ? things[follows] : reader.thing(SceneNode, follows));
  });
}

/**
 * Makes all that a loaded scene file holds, and gives its scene that file's background, ambient light and physics settings.
 *
 * @example readonly town = new StoredScene(this, 'town');
 */
export class StoredScene extends Entity {
  /** Those of the file's models that had names, for more meshes of them. */
  readonly models = new ModelsManager();
  readonly #nodes: SceneNode[];

  constructor(owner: Owner, name: string) {
    const { assets, scene } = stageOf(owner, 'StoredScene');
    const source = assets.catalog<SceneSource>('scene').get(name);
    super(owner);
    const { document } = source;
    const reader = new Reader(this, source);
    destroyOnThrow(this, () => {
      try {
        const [background, ambient] = [document.background, document.ambient].map((color) =>
          toLinear("A scene's colour", color),
        );
        build(reader, document);
        document.models.forEach(({ name }, index) => name !== undefined && this.models.add(name, reader.model(index)));
        if (document.physics) Object.assign(scene!.use(PhysicsWorld), pick(document.physics, PHYSICS_SETTINGS));
        if (document.lightGrid) Object.assign(scene!.use(LightGrid), pick(document.lightGrid, GRID_SETTINGS));
        Object.assign(scene!, { background, ambient });
      } catch (cause) {
        throw faultAt(`Could not build the scene ${source.title}.`, cause);
      }
    });
    this.#nodes = reader.things.filter((thing) => thing instanceof SceneNode);
  }

  /** The first node with a name. `findAll(stored, Body)` finds things by class. */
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
