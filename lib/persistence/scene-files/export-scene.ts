import { badArgument } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { FollowSystem } from '../../scene/follow-system.js';
import { SLOT } from '../../scene/transform-node.js';
import { RenderTarget } from '../../scene/render-target.js';
import { SceneNode } from '../../scene/scene-node.js';
import { isGameOwned } from '../../tools/debug/tool.js';
import { isAlive, stageOf, assertAlive } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { Scene } from '../../engine/scene.js';
import { SCENE, encodeContainer } from '../../formats/stored/container.js';
import { LightGrid } from '../../features/graphics/lighting/light-grid.js';
import { toLinear } from '../../core/math/color.js';
import { Effect } from '../../features/graphics/pipeline/effect.js';
import { RenderPipeline } from '../../features/graphics/pipeline/pipeline.js';
import { PhysicsWorld } from '../../features/physics/physics-world.js';
import { everythingIn } from '../../engine/query/component-index.js';
import type { Codec } from './codec.js';
import { codecGroups, nodeOf } from './codecs.js';
import { GRID_SETTINGS, PHYSICS_SETTINGS, pick } from './document.js';
import type { SceneDocument } from './document.js';
import { Writer } from './writer.js';

/** Each thing that a file can hold, with its codec, in the order to make them in. */
function gather(scene: Scene): [Owner, Codec][] {
  const { world } = stageOf(scene, 'scene file');
  const { runtime } = scene[LIFETIME].context;
  const rest = new Set(
    everythingIn(scene).filter((thing) => isGameOwned(thing) && isGameOwned(thing[LIFETIME].parent!.object as Owner)),
  );
  // The first camera is the active one, and the first directional light is the sun.
  const slots = [...world.views.map(({ lens }) => lens.slot), ...world.suns.map(({ slot }) => slot)];
  const rank = ([thing]: [Owner, Codec]): number => (thing instanceof SceneNode ? slots.indexOf(thing[SLOT]) : -1);
  const found = codecGroups().flatMap((group) => {
    const members = [...rest].flatMap((thing): [Owner, Codec][] => {
      const match = group.find((each) => each.matches(thing));
      return match && rest.delete(thing) ? [[thing, match]] : [];
    });
    return members.sort((a, b) => rank(a) - rank(b));
  });
  for (const thing of rest)
    if (thing instanceof Effect || thing instanceof RenderPipeline)
      runtime.warn(`A scene file holds no code, so this ${thing.constructor.name} is left out of it.`);
  return found;
}

/**
 * A scene as it stands, as one file that `loadScene` reads: all that is drawn or simulated, but no entities, widgets, sounds
 * or handlers, which are code.
 *
 * @example downloadFile(this, 'town.scene', exportScene(this));
 */
export function exportScene(scene: Scene): Uint8Array {
  if (!(scene instanceof Scene)) throw badArgument('What to export', 'a scene', scene);
  const { models, engine } = scene;
  const layer = scene[LIFETIME].context;
  const things = gather(assertAlive(scene, 'export'));
  const names = new Map(
    models
      .names()
      .map((name) => [models.get(name), name] as const)
      .reverse(),
  );
  const writer = new Writer(
    names,
    everythingIn(engine).filter((thing) => thing instanceof RenderTarget),
  );
  things.forEach(([thing], index) => writer.things.set(thing, index));
  const followers = layer.find(FollowSystem);
  const physics = layer.find(PhysicsWorld);
  const grid = layer.find(LightGrid);
  const placeOf = (node: SceneNode): object => ({
    node: nodeOf(node),
    children: node.children.filter(isAlive).flatMap((child) => writer.things.get(child) ?? []),
    follows: writer.things.get(followers?.links.get(node)?.source),
  });
  const records = things.map(([thing, codec]) => ({
    ...codec.write(thing, writer),
    ...(thing instanceof SceneNode && placeOf(thing)),
    type: codec.type,
  }));
  const document: SceneDocument = {
    ...writer.lists,
    background: toLinear("A scene's background", scene.background),
    ambient: toLinear("A scene's ambient", scene.ambient),
    physics: physics && pick(physics, PHYSICS_SETTINGS),
    lightGrid: grid && pick(grid, GRID_SETTINGS),
    things: records.map((record) => pick(record, Object.keys(record) as ['type'])),
  };
  return encodeContainer(SCENE, document);
}
