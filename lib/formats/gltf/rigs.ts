import { formatValue } from '../../core/errors.js';
import { memoize } from '../../core/memoize.js';
import { within } from '../file-errors.js';
import type { ModelAnimation, ModelSkin, ModelTrack } from '../model-data.js';
import type { Accessors } from './accessors.js';
import { item, listOf, malformed, nameIn, describeObject, propertiesOf } from './schema.js';
import type { Gltf } from './schema.js';

const PATHS: Record<string, readonly [ModelTrack['property'], number] | undefined> = {
  translation: ['position', 3],
  rotation: ['rotation', 4],
  scale: ['scale', 3],
  weights: ['weights', 1],
};

function interpolationOf(mode: string | undefined): ModelTrack['interpolation'] {
  if (mode === 'STEP') return 'step';
  return mode === 'CUBICSPLINE' ? 'cubic' : 'linear';
}

export function readSkins(json: Gltf, accessors: Accessors): ModelSkin[] {
  return listOf(json.skins, 'skins').map((skin, index) =>
    within(describeObject('skin', index, skin), () => {
      const joints = listOf(skin.joints, 'joints');
      for (const joint of joints) item(json.nodes, joint, 'node');
      const length = 16 * joints.length;
      const given = skin.inverseBindMatrices === undefined ? undefined : accessors.floats(skin.inverseBindMatrices, 16);
      if (given && given.length < length) throw malformed(`It has ${joints.length} joints, but fewer matrices.`);
      if (given && !given.every(Number.isFinite)) throw malformed('Its matrices have numbers that are not finite.');
      const inverseBindMatrices =
        given?.subarray(0, length) ?? new Float32Array(length).map((_, i) => Number((i % 16) % 5 === 0));
      return { name: nameIn(skin), joints, inverseBindMatrices };
    }),
  );
}

/** Reads a file's animations. Channels that do not target a node, as an extension's may not, are skipped. */
export function readAnimations(json: Gltf, accessors: Accessors, warn: (message: string) => void): ModelAnimation[] {
  const areOrdered = memoize((times: Float32Array) =>
    times.every((time, i) => time < Infinity && time >= (times[i - 1] ?? time)),
  );
  return listOf(json.animations, 'animations').map((animation, index) => {
    const place = describeObject('animation', index, animation);
    const tracks = within(place, () =>
      listOf(animation.channels, 'channels').flatMap(({ sampler, target: { node, path } }): ModelTrack[] => {
        if (node === undefined || !Object.hasOwn(PATHS, path)) return [];
        const [property, width] = PATHS[path] as [ModelTrack['property'], number];
        const { mesh } = item(json.nodes, node, 'node');
        const { input, output, interpolation: mode } = item(animation.samplers, sampler, 'sampler');
        const interpolation = interpolationOf(mode);
        const times = accessors.floats(input, 1);
        const values = accessors.floats(output, width);
        const valuesPerKey =
          property === 'weights' ? (json.meshes?.[mesh as number]?.primitives?.[0]?.targets?.length ?? 0) : width;
        if (valuesPerKey === 0 || times.length === 0) return [];
        const isComplete = values.length === times.length * valuesPerKey * (interpolation === 'cubic' ? 3 : 1);
        if (isComplete && areOrdered(times) && values.every(Number.isFinite))
          return [{ node, property, interpolation, times, values }];
        warn(
          `In ${place}, the ${formatValue(path)} keys of node ${node} are out of order or lack values, and are left out.`,
        );
        return [];
      }),
    );
    const duration = tracks.reduce((last, { times }) => Math.max(last, times[times.length - 1]), 0);
    return { name: nameIn(animation), duration, tracks, properties: propertiesOf(animation) };
  });
}
