import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { LIFETIME, RELEASE } from '../../core/lifetime.js';
import { suggest } from '../../core/suggest.js';
import { checkNodeOptions, SceneNode } from '../../scene/scene-node.js';
import type { SceneNodeOptions } from '../../scene/scene-node.js';
import { dismiss, ORDER } from '../../engine/ticking-owner.js';
import { invokeHook } from '../../engine/error-context.js';
import { Component } from '../../engine/component.js';
import { Entity } from '../../engine/entity.js';
import { isAlive, stageOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { Model } from '../../resources/model.js';
import { assemble } from './assembly.js';
import type { Assembly, PrefabFilter } from './assembly.js';
import { destroyOnThrow } from '../../engine/rollback-on-throw.js';
import type { Piece, PrefabObject } from './prefab-object.js';

/** What `new Prefab` takes. */
export interface PrefabOptions extends SceneNodeOptions, PrefabFilter {}

/** What was made for an entity's object and for those below it, their entities included. It goes once the entity's closing hook has run. */
class PrefabChildOwner extends Component {
  readonly things: Owner[] = [];

  [RELEASE](): void {
    for (const thing of this.things.reverse()) dismiss(thing[LIFETIME]);
  }
}

/**
 * A loaded level, taken apart. Each object becomes a node with its mesh, camera, light and body, and each that has a type
 * is offered to `onLoadObject`. Place it through `options`: bodies do not follow a root that moves later.
 *
 * @example
 * class Town extends Prefab {
 *   override onLoadObject(object: PrefabObject): Entity | void {
 *     if (object.type === 'coin') return new Coin(this, object.node);
 *   }
 * }
 */
export class Prefab extends Entity {
  readonly root: SceneNode;
  /** Parents first, in the file's order. */
  readonly objects: readonly PrefabObject[];

  constructor(owner: Owner, nameOrModel: string | Model, options: PrefabOptions = {}) {
    const { world, assets } = stageOf(owner, 'Prefab');
    const model = nameOrModel instanceof Model ? nameOrModel : assets.models.get(nameOrModel);
    checkNodeOptions(world, options);
    super(owner);
    this.root = new SceneNode(this, options);
    const assembly = destroyOnThrow(this, () => assemble(this, this.root, model, options));
    this.objects = [...assembly.keys()];
    this[LIFETIME].context.runtime.builders.push(() => this.#offer(assembly));
  }

  /**
   * Runs for each object that has a type, parents first, at the commit after construction and before the scene's
   * `onEnter`. Return an entity to stand for the object: what was made for it, and below it, then goes when that does.
   */
  onLoadObject(_object: PrefabObject): Entity | void {}

  /** The first object with a name. Throws for an unknown one, and suggests the nearest. */
  getObject(name: string): PrefabObject {
    const found = this.objects.find((object) => object.name === name);
    if (found) return found;
    const choices = suggest(name, this.objects.map((object) => object.name).filter(Boolean));
    throw new ProsceniumError('unknown-name', `This prefab has no object named ${formatValue(name)}. ${choices}`);
  }

  #offer(assembly: Assembly): void {
    const keepers = new Map<Piece | undefined, PrefabChildOwner | undefined>();
    for (const [piece, components] of assembly) {
      if (!isAlive(this)) return;
      const { parent } = piece;
      piece.ancestors = parent?.entity ? [parent.entity, ...parent.ancestors] : (parent?.ancestors ?? piece.ancestors);
      const lastOrder = this[LIFETIME].context.runtime.lastOrder;
      if (piece.type) {
        invokeHook(this[LIFETIME], `onLoadObject of ${formatValue(piece.name)}`, () => {
          const entity = this.onLoadObject(piece) ?? undefined;
          if (entity && !(entity instanceof Entity)) throw badArgument('Its result', 'an Entity, or nothing', entity);
          piece.entity = entity;
        });
      }
      if (piece.body) piece.body.claimant = piece.entity ?? piece.ancestors[0];
      // An entity that was there before, such as one that stands for many objects, is nobody's to destroy.
      if (piece.entity && piece.entity[ORDER] > lastOrder) keepers.get(parent)?.things.push(piece.entity);
      const keeper = piece.entity ? new PrefabChildOwner(piece.entity) : keepers.get(parent);
      keepers.set(piece, keeper);
      for (const component of components) keeper?.things.push(component);
    }
  }
}
