import { badArgument } from '../../core/errors.js';
import type { Owner } from '../../engine/owner.js';
import type { CreationPhase, SceneFileType } from '../../engine/protocols/scene-file.js';
import { serializersOf } from '../../engine/protocols/serialize.js';
import { SceneNode } from '../../scene/scene-node.js';
import { applyNodeOptions } from './node-options.js';

/** It keeps a game's type names apart from the engine's, including those of later releases. */
export const CUSTOM_PREFIX = 'custom:';

/** Returns the format that a game has given a class, or one of its base classes, with `defineSerializer`. */
export function customTypeOf(Class: object, phase: CreationPhase = 'custom'): SceneFileType | undefined {
  const serializer = serializersOf(Class).findLast(({ sceneFile }) => sceneFile);
  const format = serializer?.sceneFile;
  if (!format) return undefined;
  return {
    type: CUSTOM_PREFIX + format.type,
    phase,
    matches: () => true,
    write: (object, writer) => ({ state: format.write ? format.write(object, writer) : serializer.save!(object) }),
    read({ state }: { state: unknown }, reader, node) {
      const object = format.read(state, reader, node) as Owner | undefined;
      if (!object)
        throw badArgument(`The result of sceneFile.read for "${format.type}"`, 'the object that it created', object);
      if (object instanceof SceneNode) applyNodeOptions(object, node);
      return object;
    },
  };
}
