import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { LIFETIME, RELEASE } from '../../core/lifetime.js';
import { suggest } from '../../core/suggest.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { pickDefined } from '../../core/pick-defined.js';
import { checkNodeOptions, SCENE_NODE_OPTIONS, SceneNode } from '../../scene/scene-node.js';
import type { SceneNodeOptions } from '../../scene/scene-node.js';
import { destroyAtCommit, ORDER } from '../../engine/ticking-owner.js';
import { invokeHook } from '../../engine/error-context.js';
import { Component } from '../../engine/component.js';
import { Entity } from '../../engine/entity.js';
import { isAlive, sceneStateOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { Model } from '../../resources/model.js';
import { assemble, PREFAB_FILTER_OPTIONS } from './assembly.js';
import type { Assembly, PrefabFilter } from './assembly.js';
import { destroyOnThrow } from '../../engine/rollback-on-throw.js';
import type { MutablePrefabObject, PrefabObject } from './prefab-object.js';

/** The transform of a {@link Prefab}'s root node, and which kinds of components to create. */
export interface PrefabOptions extends SceneNodeOptions, PrefabFilter {}

const PREFAB_OPTIONS = [...SCENE_NODE_OPTIONS, ...PREFAB_FILTER_OPTIONS] as const;

/** Destroys the components and entities of an entity's object and its descendants, after the entity's closing hook. */
class PrefabChildOwner extends Component {
  readonly owned: Owner[] = [];

  [RELEASE](): void {
    for (const each of this.owned.reverse()) destroyAtCommit(each[LIFETIME]);
  }
}

/**
 * Instantiates a loaded model, such as a glTF level from Blender, as separate objects. Each object becomes a scene node
 * with its mesh, camera, light and physics body. Each object with a type is passed to `onLoadObject`.
 *
 * @example
 * ```ts
 * class Town extends Prefab {
 *   override onLoadObject(object: PrefabObject): Entity | void {
 *     if (object.type === 'door') return new Door(this, object.node, Number(object.properties.speed));
 *   }
 * }
 *
 * // In a scene that has loaded the model 'town':
 * readonly town = new Town(this, 'town');
 * ```
 */
export class Prefab extends Entity {
  /** The names of the constructor's options, which are used to warn about misspellings. */
  static readonly [OPTION_NAMES]: readonly string[] = PREFAB_OPTIONS;

  /** The node that the file's top-level objects are attached to. Bodies do not follow it if it moves. */
  readonly root: SceneNode;
  /** Every object of the file, with parents before their children. */
  readonly objects: readonly PrefabObject[];

  /**
   * Creates the nodes, meshes, cameras, lights and bodies of a model immediately. `onLoadObject` runs later.
   *
   * @param owner - A scene, or an object in a scene.
   * @param nameOrModel - The name of a loaded model, or the model itself.
   * @param options - Where to place the prefab, and which components to create.
   * @throws {@link ProsceniumError} `unknown-name` if the model is not loaded, `bad-argument` if an option or an
   * object's custom property is invalid, or `no-scene` if the owner is not in a scene.
   */
  constructor(owner: Owner, nameOrModel: string | Model, options: PrefabOptions = {}) {
    checkConstructorOptions(new.target, options, PREFAB_OPTIONS, owner);
    const { world, assets } = sceneStateOf(owner, 'Prefab');
    const model = nameOrModel instanceof Model ? nameOrModel : assets.models.get(nameOrModel);
    checkNodeOptions(world, options);
    super(owner);
    this.root = new SceneNode(this, pickDefined(options, SCENE_NODE_OPTIONS));
    const assembly = destroyOnThrow(this, () => assemble(this, this.root, model, options));
    this.objects = [...assembly.keys()];
    this[LIFETIME].context.runtime.builders.push(() => this.#loadObjects(assembly));
  }

  /**
   * Override it to create the entities of a level. It is called for each object that has a type, parents first. It runs
   * once the constructors have finished, and before the scene's `onEnter`.
   *
   * @param object - The object, with its type, custom properties and components.
   * @returns An entity that represents the object, or nothing. When that entity is destroyed, so are the object's
   * components and descendants.
   */
  onLoadObject(_object: PrefabObject): Entity | void {}

  /**
   * Finds an object by its name in the file.
   *
   * @param name - The object's name.
   * @returns The first object with that name.
   * @throws {@link ProsceniumError} `unknown-name` if there is no such object.
   */
  getObject(name: string): PrefabObject {
    const found = this.objects.find((object) => object.name === name);
    if (found) return found;
    const choices = suggest(name, this.objects.map((object) => object.name).filter(Boolean));
    throw new ProsceniumError('unknown-name', `This prefab has no object named ${formatValue(name)}. ${choices}`);
  }

  #loadObjects(assembly: Assembly): void {
    const childOwners = new Map<MutablePrefabObject | undefined, PrefabChildOwner | undefined>();
    for (const [object, components] of assembly) {
      if (!isAlive(this)) return;
      const { parent } = object;
      object.ancestors = parent?.entity
        ? [parent.entity, ...parent.ancestors]
        : (parent?.ancestors ?? object.ancestors);
      const lastOrder = this[LIFETIME].context.runtime.lastOrder;
      if (object.type) {
        invokeHook(this[LIFETIME], `onLoadObject of ${formatValue(object.name)}`, () => {
          const entity = this.onLoadObject(object) ?? undefined;
          if (entity && !(entity instanceof Entity)) throw badArgument('Its result', 'an Entity, or nothing', entity);
          object.entity = entity;
        });
      }
      if (object.body) object.body.prefabEntity = object.entity ?? object.ancestors[0];
      // An entity that already existed, such as one that represents many objects, is not destroyed with the parent.
      if (object.entity && object.entity[ORDER] > lastOrder) childOwners.get(parent)?.owned.push(object.entity);
      const childOwner = object.entity ? new PrefabChildOwner(object.entity) : childOwners.get(parent);
      childOwners.set(object, childOwner);
      for (const component of components) childOwner?.owned.push(component);
    }
  }
}
