import { finite, inRange, integer } from '../../core/checks.js';
import { SOURCE_OPTIONS } from '../../engine/component.js';
import { elementAt, sceneFileType } from '../../engine/protocols/scene-file.js';
import type {
  SceneFileModule,
  SceneFileReader,
  SceneFileType,
  SceneFileWriter,
} from '../../engine/protocols/scene-file.js';
import type { ModelAnimation } from '../../formats/model-data.js';
import { Mesh } from '../../scene/mesh.js';
import { SceneNode } from '../../scene/scene-node.js';
import { Action } from './action.js';
import { AnimationLayer } from './animation-layer.js';
import { Animator } from './animator.js';
import { blend1D, blend2D, BlendTree } from './blend-tree.js';
import type { Motion } from './blend-tree.js';
import { Clip, clipsOf } from './clip.js';
import type { ClipOptions } from './clip.js';
import type { LayerState } from './layer-state.js';
import { ANIMATOR_STATE } from './playback.js';
import { RootMotion } from './root-motion.js';
import type { Skeleton } from './skeleton.js';

/** One of the model's own clips, one of the file's clips, or a blend tree. */
type StoredMotion =
  | { own: number }
  | { clip: number }
  | { parameters: readonly string[]; points: { at: readonly number[]; offset: number; motion: StoredMotion }[] };

const ownClipsOf = (node: SceneNode): readonly Clip[] => (node instanceof Mesh ? clipsOf(node.model) : []);

const writeClip = (clip: Clip, writer: SceneFileWriter): number =>
  writer.clip(clip, () => ({
    name: clip.name,
    duration: clip.duration,
    tracks: clip.tracks.map(({ target, property, interpolation, times, values }) => ({
      target,
      property,
      interpolation,
      times,
      values,
    })),
  }));

const readClip = (index: number, reader: SceneFileReader): Clip =>
  reader.clip(index, (options: ClipOptions) => new Clip({ ...options, parsed: false }));

/** Validates an animation of a stored model that has `nodeCount` nodes. */
export function readModelAnimation({ name, duration, tracks }: ModelAnimation, nodeCount: number): ModelAnimation {
  const clip = new Clip({ name, duration, tracks });
  const checkedTracks = clip.tracks.map((track, i) => ({
    ...track,
    node: integer("A track's node", tracks[i].node, 0, nodeCount - 1),
  }));
  return { name: clip.name, duration: clip.duration, tracks: checkedTracks };
}

function writeMotion(given: Motion, animator: Animator, writer: SceneFileWriter): StoredMotion {
  const motion = animator[ANIMATOR_STATE].resolve(given);
  if (motion instanceof BlendTree) {
    const points = motion.points.map((point) => ({ ...point, motion: writeMotion(point.motion, animator, writer) }));
    return { parameters: motion.parameters, points };
  }
  const own = ownClipsOf(animator.node).indexOf(motion);
  return own >= 0 ? { own } : { clip: writeClip(motion, writer) };
}

function readMotion(stored: StoredMotion, animator: Animator, reader: SceneFileReader): Motion {
  if ('own' in stored) return elementAt('a clip', ownClipsOf(animator.node), stored.own);
  if (!('points' in stored)) return readClip(stored.clip, reader);
  const [x, y] = stored.parameters;
  const points = stored.points.map((point) => ({ ...point, motion: readMotion(point.motion, animator, reader) }));
  if (y !== undefined) return blend2D([x, y], points);
  const linePoints = points.map((point) => ({ ...point, at: point.at[0] }));
  return blend1D(x, linePoints);
}

/** Returns a layer's mask in the form of its option: the weight of each bone whose weight differs from its parent's. */
function writeMask({ mask }: LayerState, skeleton: Skeleton): Record<string, number> | undefined {
  const weights = mask?.(skeleton);
  if (!weights) return undefined;
  const changes = skeleton.bones.flatMap(({ name, parent }, i): [string, number][] =>
    weights[i] === (weights[parent] ?? 0) ? [] : [[name, weights[i]]],
  );
  return Object.fromEntries(changes);
}

function writeLayer(layer: LayerState, animator: Animator, writer: SceneFileWriter) {
  return {
    actions: layer.actions.map((action) => ({
      motion: writeMotion(action.motion, animator, writer),
      loop: action.loop,
      speed: action.speed,
      phase: action.phase,
      ended: action.ended,
      remainder: action.remainder,
      follows: action.follows,
    })),
    mask: writeMask(layer, animator[ANIMATOR_STATE].target.skeleton),
    isPlaying: layer.current !== undefined,
    weight: layer.weight,
    speed: layer.speed,
    paused: layer.paused,
    fade: layer.fade,
    faded: layer.faded,
  };
}

/** The base layer is the animator itself. */
function readLayer(
  stored: ReturnType<typeof writeLayer>,
  isBase: boolean,
  animator: Animator,
  reader: SceneFileReader,
): void {
  const { mixer, resolve, parameters } = animator[ANIMATOR_STATE];
  const playback = isBase ? animator : new AnimationLayer(animator, { mask: stored.mask, weight: stored.weight });
  playback.rate = stored.speed;
  playback.paused = stored.paused;
  const layer = mixer.layers.at(-1)!;
  layer.actions = stored.actions.map(({ motion, loop, speed, phase, ended, remainder, follows }) => {
    const action = new Action(readMotion(motion, animator, reader), resolve);
    action.loop = Boolean(loop);
    action.ended = Boolean(ended);
    action.follows = Boolean(follows);
    action.fresh = false;
    action.speed = finite("An animation's speed", speed);
    action.phase = inRange("An animation's phase", phase, 0, 1);
    action.remainder = inRange("An animation's weight", remainder, 0);
    return action;
  });
  layer.current = stored.isPlaying ? layer.actions.at(-1) : undefined;
  layer.fade = inRange('A fade', stored.fade, 0);
  layer.faded = inRange("A fade's progress", stored.faded, 0, 1);
  layer.updateBlendWeights(parameters, true);
}

/** A local transform as ten numbers: position, rotation and scale. */
const poseOf = (node: SceneNode): number[] => [...node.getPosition(), ...node.getRotation(), ...node.getScale()];

function setPose(node: SceneNode, pose: readonly number[]): void {
  node.setPosition(pose.slice(0, 3)).setRotation(pose.slice(3, 7)).setScale(pose.slice(7, 10));
}

/** An animator of plain nodes takes their poses at its creation as their rest poses, so `create` runs with those set. */
function withRestPoses<T>(root: SceneNode, restPoses: readonly (readonly number[])[], create: () => T): T {
  const nodes = restPoses.length > 0 ? [root, ...root.descendants].slice(0, restPoses.length) : [];
  const currentPoses = nodes.map(poseOf);
  nodes.forEach((node, i) => setPose(node, restPoses[i]));
  const result = create();
  nodes.forEach((node, i) => setPose(node, currentPoses[i]));
  return result;
}

function writeRestPoses(animator: Animator, writer: SceneFileWriter): (readonly number[])[] {
  const { node: root } = animator;
  if (root instanceof Mesh) return [];
  const { nodeTarget } = animator[ANIMATOR_STATE].target;
  const restPoses = new Map(nodeTarget?.nodes.map((node, i) => [node, nodeTarget.skeleton.bones[i].rest]));
  const storedNodes = [root, ...root.descendants].filter((node) => writer.find(node) !== undefined);
  return storedNodes.map((node) => restPoses.get(node) ?? poseOf(node));
}

const animatorType = (): SceneFileType =>
  sceneFileType(Animator<string>, {
    type: 'animator',
    phase: 'bodies and animators',
    write(animator, writer) {
      const { mixer } = animator[ANIMATOR_STATE];
      const addedClips = animator.clips.slice(ownClipsOf(animator.node).length);
      return {
        subject: writer.indexOf(animator.node),
        rests: writeRestPoses(animator, writer),
        clips: addedClips.map((clip) => writeClip(clip, writer)),
        parameters: { ...animator.parameters },
        morphs: [...mixer.morphs],
        decks: mixer.layers.map((layer) => writeLayer(layer, animator, writer)),
      };
    },
    read(stored, reader) {
      const node = reader.objectAt(SceneNode, stored.subject);
      const options = { clips: stored.clips.map((index) => readClip(index, reader)), parameters: stored.parameters };
      const animator = withRestPoses(node, stored.rests, () => new Animator(reader.owner, node, options));
      stored.decks.forEach((layer, i) => readLayer(layer, i === 0, animator, reader));
      for (const [target, weight] of stored.morphs) animator.setMorph(target, weight);
      animator[ANIMATOR_STATE].invalidatePose(true);
      return animator;
    },
  });

/** Returns the index of the bone that a node follows, if `animator.bone()` created the node, and otherwise -1. */
function boneIndexOf(node: SceneNode): number {
  const { owner } = node;
  if (!(owner instanceof Animator && owner.node instanceof Mesh)) return -1;
  const { nodeTarget } = owner[ANIMATOR_STATE].target;
  return nodeTarget?.skeleton.fullIndices[nodeTarget.nodes.indexOf(node)] ?? -1;
}

const boneType = (): SceneFileType =>
  sceneFileType(SceneNode, {
    type: 'bone',
    phase: 'dependents',
    matches: (object) => object instanceof SceneNode && boneIndexOf(object) >= 0,
    write: (node, writer) => ({ animator: writer.indexOf(node.owner), index: boneIndexOf(node) }),
    read(stored, reader) {
      const animator = reader.objectAt(Animator<string>, stored.animator);
      const { target, mixer } = animator[ANIMATOR_STATE];
      elementAt('a bone', target.skeleton.bones, stored.index);
      return target.nodeOf(stored.index, animator, mixer);
    },
  });

const rootMotionType = (): SceneFileType =>
  sceneFileType(RootMotion, {
    type: 'rootMotion',
    phase: 'dependents',
    write: (motion, writer) => ({
      animator: writer.indexOf(motion.owner),
      options: writer.pack(motion[SOURCE_OPTIONS]),
      isHeld: Boolean(motion[SOURCE_OPTIONS].onMove),
    }),
    read({ animator, options, isHeld }, reader) {
      // With `onMove`, the game applied the motion. A file has no such code, so the clips only play in place.
      const onMove = isHeld ? () => {} : undefined;
      return new RootMotion(reader.objectAt(Animator<string>, animator), { ...reader.unpack(options), onMove });
    },
  });

export const animationModule = (): SceneFileModule => ({ types: [animatorType(), boneType(), rootMotionType()] });
