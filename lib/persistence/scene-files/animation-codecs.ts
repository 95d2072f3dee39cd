import { Action } from '../../features/animation/action.js';
import { AnimationLayer } from '../../features/animation/animation-layer.js';
import { Animator } from '../../features/animation/animator.js';
import { blend1D, blend2D, BlendTree } from '../../features/animation/blend-tree.js';
import type { Motion } from '../../features/animation/blend-tree.js';
import { clipsOf } from '../../features/animation/clip.js';
import type { Clip } from '../../features/animation/clip.js';
import type { LayerState } from '../../features/animation/layer-state.js';
import { ANIMATOR_STATE } from '../../features/animation/playback.js';
import { RootMotion } from '../../features/animation/root-motion.js';
import type { Skeleton } from '../../features/animation/skeleton.js';
import { finite, inRange } from '../../core/checks.js';
import { Mesh } from '../../scene/mesh.js';
import { SceneNode } from '../../scene/scene-node.js';
import { SOURCE_OPTIONS } from '../../engine/component.js';
import { codec } from './codec.js';
import type { Codec } from './codec.js';
import { pick } from './document.js';
import { entry } from './reader.js';
import type { Reader } from './reader.js';
import type { Writer } from './writer.js';

/** One of the mesh's own clips, one of the file's, or a blend. */
type MotionRecord =
  | { own: number }
  | { clip: number }
  | { parameters: readonly string[]; points: { at: readonly number[]; offset: number; motion: MotionRecord }[] };

const ownClips = (node: SceneNode): readonly Clip[] => (node instanceof Mesh ? clipsOf(node.model) : []);

function writeMotion(given: Motion, animator: Animator, writer: Writer): MotionRecord {
  const motion = animator[ANIMATOR_STATE].resolve(given);
  if (motion instanceof BlendTree)
    return {
      parameters: motion.parameters,
      points: motion.points.map((point) => ({ ...point, motion: writeMotion(point.motion, animator, writer) })),
    };
  const own = ownClips(animator.node).indexOf(motion);
  return own >= 0 ? { own } : { clip: writer.clip(motion) };
}

function readMotion(record: MotionRecord, animator: Animator, reader: Reader): Motion {
  if (!('points' in record))
    return 'own' in record ? entry('a clip', ownClips(animator.node), record.own) : reader.clip(record.clip);
  const [x, y] = record.parameters;
  const points = record.points.map((point) => ({ ...point, motion: readMotion(point.motion, animator, reader) }));
  return y === undefined
    ? blend1D(
        x,
        points.map((point) => ({ ...point, at: point.at[0] })),
      )
    : blend2D([x, y], points);
}

/** A mask as its option has it: each bone whose weight is not its parent's. */
function maskOf({ mask }: LayerState, skeleton: Skeleton): Record<string, number> | undefined {
  const weights = mask?.(skeleton);
  return (
    weights &&
    Object.fromEntries(
      skeleton.bones.flatMap(({ name, parent }, i) =>
        weights[i] === (weights[parent] ?? 0) ? [] : [[name, weights[i]]],
      ),
    )
  );
}

function writeDeck(deck: LayerState, animator: Animator, writer: Writer) {
  const actions = deck.actions.map((action) => ({
    motion: writeMotion(action.motion, animator, writer),
    ...pick(action, ['loop', 'speed', 'phase', 'ended', 'remainder', 'follows']),
  }));
  const mask = maskOf(deck, animator[ANIMATOR_STATE].subject.skeleton);
  return { actions, mask, isPlaying: !!deck.current, ...pick(deck, ['weight', 'speed', 'paused', 'fade', 'faded']) };
}

function readDeck(record: ReturnType<typeof writeDeck>, isLayer: boolean, animator: Animator, reader: Reader): void {
  const { mixer, resolve, parameters } = animator[ANIMATOR_STATE];
  const playback = isLayer ? new AnimationLayer(animator, record) : animator;
  playback.rate = record.speed;
  playback.paused = record.paused;
  const deck = mixer.decks.at(-1)!;
  deck.actions = record.actions.map(({ motion, loop, speed, phase, ended, remainder, follows }) =>
    Object.assign(new Action(readMotion(motion, animator, reader), resolve), {
      ...{
        loop: !!loop,
        ended: !!ended,
        follows: !!follows,
        fresh: false,
        speed: finite("An animation's speed", speed),
      },
      ...{
        phase: inRange("An animation's phase", phase, 0, 1),
        remainder: inRange("An animation's weight", remainder, 0),
      },
    }),
  );
  deck.current = record.isPlaying ? deck.actions.at(-1) : undefined;
  [deck.fade, deck.faded] = [inRange('A fade', record.fade, 0), inRange("A fade's progress", record.faded, 0, 1)];
  deck.reweigh(parameters, true);
}

/** An animator of plain nodes takes the poses that they have as those that they rest in, so they are lent those first. */
function atRest<T>(root: SceneNode, rests: readonly (readonly number[])[], make: () => T): T {
  const nodes = rests.length > 0 ? [root, ...root.descendants].slice(0, rests.length) : [];
  const pose = (node: SceneNode, values: readonly number[]): unknown =>
    node.setPosition(values.slice(0, 3)).setRotation(values.slice(3, 7)).setScale(values.slice(7, 10));
  const now = nodes.map((node) => [...node.getPosition(), ...node.getRotation(), ...node.getScale()]);
  nodes.forEach((node, i) => pose(node, rests[i]));
  const made = make();
  nodes.forEach((node, i) => pose(node, now[i]));
  return made;
}

export const animationCodecs = (): Codec[] => [
  codec(
    'animator',
    Animator<string>,
    (animator, writer) => {
      const { node } = animator;
      const { mixer, subject } = animator[ANIMATOR_STATE];
      const rests = new Map(subject.puppet?.nodes.map((each, i) => [each, subject.puppet!.skeleton.bones[i].rest]));
      const restOf = (each: SceneNode): readonly number[] =>
        rests.get(each) ?? [...each.getPosition(), ...each.getRotation(), ...each.getScale()];
      return {
        subject: writer.things.get(node)!,
        rests:
          node instanceof Mesh ? [] : [node, ...node.descendants].filter((each) => writer.things.has(each)).map(restOf),
        clips: animator.clips.slice(ownClips(node).length).map(writer.clip),
        parameters: { ...animator.parameters },
        morphs: [...mixer.morphs],
        decks: mixer.decks.map((deck) => writeDeck(deck, animator, writer)),
      };
    },
    ({ subject, rests, clips, parameters, morphs, decks }, reader) => {
      const node = reader.thing(SceneNode, subject);
      const animator = atRest(
        node,
        rests,
        () => new Animator(reader.owner, node, { clips: clips.map(reader.clip), parameters }),
      );
      decks.forEach((deck, i) => readDeck(deck, i > 0, animator, reader));
      for (const [target, weight] of morphs) animator.setMorph(target, weight);
      animator[ANIMATOR_STATE].show(true);
      return animator;
    },
  ),
  {
    ...codec(
      'bone',
      SceneNode,
      (node, writer) => ({ animator: writer.things.get(node.owner)!, index: boneOf(node) }),
      ({ animator, index }, reader) => {
        const owner = reader.thing(Animator<string>, animator);
        const { subject, mixer } = owner[ANIMATOR_STATE];
        return (entry('a bone', subject.skeleton.bones, index), subject.nodeOf(index, owner, mixer));
      },
    ),
    matches: (thing) => thing instanceof SceneNode && boneOf(thing) >= 0,
  },
  codec(
    'rootMotion',
    RootMotion,
    // What it was told of is the game's to move, so there it only keeps the clips in place.
    (motion, writer) => ({
      animator: writer.things.get(motion.owner)!,
      options: writer.pack(motion[SOURCE_OPTIONS]),
      isHeld: !!motion[SOURCE_OPTIONS].onMove,
    }),
    ({ animator, options, isHeld }, reader) =>
      new RootMotion(reader.thing(Animator<string>, animator), {
        ...reader.unpack(options),
        onMove: isHeld ? () => {} : undefined,
      }),
  ),
];

/** Which bone a node stands for, if `animator.bone()` made it, and otherwise -1. */
function boneOf(node: SceneNode): number {
  const { owner } = node;
  const puppet =
    owner instanceof Animator && owner.node instanceof Mesh ? owner[ANIMATOR_STATE].subject.puppet : undefined;
  return puppet?.skeleton.origins[puppet.nodes.indexOf(node)] ?? -1;
}
