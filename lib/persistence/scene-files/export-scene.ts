import { badArgument } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { toLinear } from '../../core/math/color.js';
import { pickDefined } from '../../core/pick-defined.js';
import { assertAlive, isAlive, sceneStateOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { CREATION_PHASES } from '../../engine/protocols/scene-file.js';
import type { SceneFileModule, SceneFileType } from '../../engine/protocols/scene-file.js';
import { descendantsOf } from '../../engine/query/component-index.js';
import { Scene } from '../../engine/scene.js';
import { encodeContainer, SCENE } from '../../formats/stored/container.js';
import type { Model } from '../../resources/model.js';
import { FollowSystem } from '../../scene/follow-system.js';
import { RenderTarget } from '../../scene/render-target.js';
import { SceneNode } from '../../scene/scene-node.js';
import { SLOT } from '../../scene/transform-node.js';
import { isGameOwned } from '../../engine/protocols/tool-ownership.js';
import { builtInModules } from './built-in-modules.js';
import { customTypeOf } from './custom-types.js';
import type { ComponentRecord, SceneDocument } from './document.js';
import { nodeOptionsOf } from './node-options.js';
import { Writer } from './writer.js';

interface Entry {
  readonly object: Owner;
  readonly type: SceneFileType;
}

const ownerOf = (object: Owner): Owner | undefined => object[LIFETIME].parent?.object as Owner | undefined;

/** An object with a format of the game's own creates again all that it owns, so the file must not hold that too. */
function hasCustomOwner(object: Owner, scene: Scene): boolean {
  for (let owner = ownerOf(object); owner && owner !== scene; owner = ownerOf(owner))
    if (customTypeOf(owner.constructor)) return true;
  return false;
}

/** Returns each object that a file can hold, with its type, in the order in which they must be created. */
function collectEntries(scene: Scene, modules: readonly SceneFileModule[]): Entry[] {
  const { runtime } = scene[LIFETIME].context;
  const builtInTypes = modules.flatMap(({ types = [] }) => types);
  const codeClasses = modules.flatMap(({ codeClasses = [] }) => codeClasses);
  const entries: Entry[] = [];
  for (const object of descendantsOf(scene)) {
    if (!isGameOwned(object) || !isGameOwned(ownerOf(object)!) || hasCustomOwner(object, scene)) continue;
    const builtInType = builtInTypes.find((type) => type.matches(object));
    const type = customTypeOf(object.constructor, builtInType?.phase) ?? builtInType;
    if (type) entries.push({ object, type });
    else if (codeClasses.some((Class) => object instanceof Class))
      runtime.warn(`A scene file cannot contain code, so this ${object.constructor.name} is left out of it.`);
  }
  // The first camera to be created is the active one, and the first directional light is the one with shadows.
  const { world } = sceneStateOf(scene, 'scene file');
  const slots = [...world.views.map(({ camera }) => camera.slot), ...world.directionalLights.map(({ slot }) => slot)];
  const rankOf = ({ object }: Entry): number => (object instanceof SceneNode ? slots.indexOf(object[SLOT]) : -1);
  const phaseOf = ({ type }: Entry): number => CREATION_PHASES.indexOf(type.phase);
  return entries.sort((a, b) => phaseOf(a) - phaseOf(b) || rankOf(a) - rankOf(b));
}

/** Maps each of a scene's named models to its name. A model with several names gets the first. */
function modelNamesOf({ models }: Scene): Map<Model, string> {
  const names = models.names().reverse();
  return new Map(names.map((name) => [models.get(name), name]));
}

/** Returns the fields that every node's record has: its options, its children and the object that it follows. */
function describeNode(node: SceneNode, writer: Writer): Partial<ComponentRecord> {
  const { context } = node.scene[LIFETIME];
  const followed = context.find(FollowSystem)?.links.get(node)?.source;
  const { parent } = node;
  if (parent && writer.find(parent) === undefined && hasCustomOwner(parent, node.scene)) {
    const problem = `This ${node.constructor.name} will be loaded from the scene file with no parent`;
    context.runtime.warn(
      `${problem}, since its parent is created by its owner's sceneFile.read. Give both the same owner.`,
    );
  }
  return {
    node: nodeOptionsOf(node),
    children: node.children.filter(isAlive).flatMap((child) => writer.find(child) ?? []),
    follows: writer.find(followed),
  };
}

/**
 * Serializes the current state of a scene as one self-contained file, which {@link loadScene} reads. The file contains
 * everything that is rendered or simulated, and each object whose class has a `sceneFile` serializer. Other entities,
 * widgets, sounds and event handlers are left out.
 *
 * @param scene - The scene to export.
 * @returns The bytes of a scene file.
 * @throws {@link ProsceniumError} `bad-argument` if `scene` is not a scene or an object in it cannot be stored,
 * `destroyed` if the scene has ended or an image has been released, or `limit` if the file would be too large.
 * @example
 * ```ts
 * downloadFile(this, 'town.scene', exportScene(this));
 * ```
 */
export function exportScene(scene: Scene): Uint8Array {
  if (!(scene instanceof Scene)) throw badArgument('The argument of exportScene', 'a scene', scene);
  const modules = builtInModules();
  const entries = collectEntries(assertAlive(scene, 'export'), modules);
  const renderTargets = descendantsOf(scene.engine).filter((object) => object instanceof RenderTarget);
  const objects = entries.map(({ object }) => object);
  const writer = new Writer(objects, modelNamesOf(scene), renderTargets);
  const records = entries.map(({ object, type }): ComponentRecord => {
    writer.current = object;
    const record = {
      ...type.write(object, writer),
      ...(object instanceof SceneNode && describeNode(object, writer)),
      type: type.type,
    };
    return pickDefined(record, Object.keys(record) as ['type']);
  });
  const document: SceneDocument = {
    ...writer.lists,
    background: toLinear("A scene's background", scene.background),
    ambient: toLinear("A scene's ambient", scene.ambient),
    things: records,
  };
  for (const { system } of modules) {
    const instance = system && scene[LIFETIME].context.find(system.Class);
    if (instance) document[system.key] = pickDefined(instance, system.settings as never[]);
  }
  return encodeContainer(SCENE, document);
}
