import { callable, finite, inRange } from '../../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { END, LIFETIME, RELEASE } from '../../core/lifetime.js';
import { suggest } from '../../core/suggest.js';
import { Mesh } from '../../scene/mesh.js';
import { STORE } from '../../scene/transform-node.js';
import { SceneNode } from '../../scene/scene-node.js';
import { sceneStateOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { System } from '../../engine/system.js';
import { DestroyWith } from '../../engine/destroy-with.js';
import { ValidatedProperties } from '../../core/validated-properties.js';
import { checkConstructorOptions, OPTION_NAMES } from '../../core/options.js';
import { Clip, clipsOf } from './clip.js';
import { ClipEvent } from './clip-event.js';
import { MeshAnimationTarget } from './mesh-animation-target.js';
import { AnimationMixer } from './animation-mixer.js';
import { AnimatorState } from './animator-state.js';
import { ANIMATOR_STATE, Playback } from './playback.js';
import { createNodeTarget } from './animation-target.js';
import { defineSerializer } from '../../engine/protocols/serialize.js';
import { animatorSerializer } from './animator-serializer.js';

/** The additional clips and the blend parameters of an {@link Animator}. */
export interface AnimatorOptions<Parameter extends string = string> {
  /**
   * Clips from another file, or created in code, to play by name or index. They follow the model's own clips, and take
   * precedence over clips with the same name.
   *
   * @defaultValue `[]`
   */
  clips?: readonly Clip[];
  /** The parameters that control blend trees, with their initial values. @defaultValue `{}` */
  parameters?: Readonly<Record<Parameter, number>>;
}

const ANIMATOR_OPTIONS = ['clips', 'parameters'] as const;

/** Advances the animators of a scene or an overlay. */
class AnimatorSystem implements System {
  readonly phase = 'animation';
  readonly all = new Map<Animator, AnimatorState>();

  onTick(dt: number): void {
    this.all.forEach((state, animator) => state.tick(dt, animator[LIFETIME]));
  }
}

/**
 * Plays skeletal animation, morph target (blend shape) animation and keyframe animation on a mesh, or on any other node
 * and its descendants. It advances in the fixed tick. Meshes that share a model are still batched together, each in its
 * own pose.
 *
 * @example
 * ```ts
 * const mesh = new Mesh(this, 'fox');
 * const animator = new Animator(this, mesh).play('Walk');
 * animator.play('Run', { fade: 0.2 });
 * ```
 */
export class Animator<Parameter extends string = string> extends Playback<Parameter> {
  /** The option names that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = ANIMATOR_OPTIONS;

  /** The mesh or other node that is animated. */
  readonly node: SceneNode;
  /** The values of the blend parameters. Assign to them, as in `animator.parameters.speed = 3`. */
  readonly parameters = {} as Record<Parameter, number>;
  readonly #state: AnimatorState;
  readonly #system: AnimatorSystem;
  readonly #destroyWithNode: DestroyWith;

  /**
   * Creates an animator, which plays nothing until `play` is called.
   *
   * @param owner - The scene, or an object in the scene. The animator is destroyed with its owner or with its node.
   * @param node - The mesh to animate, or another node, whose descendants then serve as the bones.
   * @param options - Additional clips, and the blend parameters.
   * @throws {@link ProsceniumError} `bad-argument` if the node is not in the owner's scene, or an option is invalid.
   * @throws {@link ProsceniumError} `busy` if the mesh already has an animator.
   * @throws {@link ProsceniumError} `limit` if a part's skin and morph target data is too large for the GPU.
   * @throws {@link ProsceniumError} `no-scene` if the owner is not in a scene, or `destroyed` if the owner has been
   *   destroyed.
   */
  constructor(owner: Owner, node: SceneNode, options: AnimatorOptions<Parameter> = {}) {
    checkConstructorOptions(new.target, options, ANIMATOR_OPTIONS, owner);
    const { clips = [], parameters } = options;
    const { world } = sceneStateOf(owner, 'Animator');
    if (!(node instanceof SceneNode) || node[STORE] !== world.transforms)
      throw badArgument('The node to animate', 'a Mesh or another SceneNode, of the same scene', node);
    if (!Array.isArray(clips) || !clips.every((clip) => clip instanceof Clip))
      throw badArgument("An animator's clips", 'a list of clips, such as clipsOf(model)', clips);
    const rules = Object.keys(parameters ?? {}).map((name) => [name, [0, finite]] as const);
    const settings = new ValidatedProperties("an animator's parameters", Object.fromEntries(rules), parameters);
    const mixer = new AnimationMixer();
    const animationTarget = node instanceof Mesh ? new MeshAnimationTarget(node, mixer) : createNodeTarget(node);
    const modelClips = node instanceof Mesh ? clipsOf(node.model) : [];
    const state = new AnimatorState(
      mixer,
      animationTarget,
      clips.length > 0 ? [...modelClips, ...clips] : modelClips,
      settings.values,
    );
    super(owner, state, mixer.layers[0]);
    this.node = node;
    this.#state = state;
    this.#system = this[LIFETIME].context.use(AnimatorSystem);
    this.#destroyWithNode = new DestroyWith(node, this);
    settings.defineOn(this.parameters);
    settings.onChange = () => {
      if (!this[LIFETIME].released) state.onParametersChanged(world.transforms.ticking);
    };
    Object.seal(this.parameters);
    if (animationTarget instanceof MeshAnimationTarget) animationTarget.attach();
    if (this[LIFETIME].alive) this.#system.all.set(this, state);
  }

  /** The clips that can be played by name or index: the model's own clips, followed by the `clips` option. */
  get clips(): readonly Clip[] {
    return this.#state.clips;
  }

  /** The names of the bones, parents first. Every named node of the model counts as a bone. */
  get bones(): string[] {
    return this.#state.target.skeleton.names;
  }

  /**
   * Returns a node that follows a bone, to read its transform or to attach an object to it (a socket). The node is
   * posed in every tick, even out of view. For a mesh, the node is destroyed with the animator.
   *
   * @param name - The name of the bone.
   * @returns The bone's node. Each call with the same name returns the same node.
   * @throws {@link ProsceniumError} `unknown-name` if there is no such bone, or `destroyed` if the animator has been
   *   destroyed.
   * @example
   * ```ts
   * new Mesh(this, 'sword', { parent: animator.bone('hand.R') });
   * ```
   */
  bone(name: string): SceneNode {
    const { target: animationTarget, mixer } = this[ANIMATOR_STATE];
    return animationTarget.nodeOf(animationTarget.skeleton.get(name), this, mixer);
  }

  /**
   * Sets the weight of a morph target (blend shape), overriding any clip that animates it.
   *
   * @param target - The name or index of the morph target. It applies to every part of the model that has such a
   *   target.
   * @param weight - The weight, usually from 0 to 1, or `null` to return control to the clips.
   * @returns This animator, for chaining.
   * @throws {@link ProsceniumError} `unknown-name` if there is no such morph target, `bad-argument` if the weight is
   *   not finite, or `destroyed` if the animator has been destroyed.
   */
  setMorph(target: string | number, weight: number | null): this {
    const state = this[ANIMATOR_STATE];
    const { target: animationTarget, mixer } = state;
    const { bones } = animationTarget.skeleton;
    if (
      !bones.some(({ morphs }) => (typeof target === 'number' ? target in morphs : target && morphs.includes(target)))
    ) {
      const names = bones.flatMap(({ morphs }) => morphs.map((name, index) => name || `${index}`));
      throw new ProsceniumError(
        'unknown-name',
        `This model has no morph target ${formatValue(target)}. ${suggest(target, names)}`,
      );
    }
    if (weight === null) mixer.morphs.delete(target);
    else {
      mixer.morphs.set(target, finite('A morph weight', weight));
      animationTarget.expandBounds?.(weight);
    }
    state.invalidatePose(false);
    return this;
  }

  /**
   * Adds an animation event, which calls a function in each tick in which a clip plays past a time, on any layer. In a
   * blend tree, only the clip with the greatest weight fires events. A clip that is fading out fires none, and setting
   * `time` fires none.
   *
   * @param clip - The clip, or its name or index.
   * @param seconds - The time in the clip, from 0 to the clip's duration.
   * @param callback - The function to call.
   * @returns The event. Destroy it to remove the callback.
   * @throws {@link ProsceniumError} `unknown-name` if there is no such clip, `bad-argument` if the time is outside
   *   the clip or the callback is not a function, or `destroyed` if the animator has been destroyed.
   * @example
   * ```ts
   * animator.at('walk', 0.25, () => playSound(this, 'footstep'));
   * ```
   */
  at(clip: string | number | Clip, seconds: number, callback: () => void): ClipEvent {
    const state = this[ANIMATOR_STATE];
    const found = state.find(clip);
    const time = Math.fround(seconds) === found.duration ? found.duration : seconds;
    inRange(`A time in the clip ${formatValue(found.name)}`, time, 0, found.duration);
    state.events ??= new Set();
    return new ClipEvent(this, state.events, found, time, callable('A callback', callback));
  }

  [END](): void {
    this.#system.all.delete(this);
  }

  protected override onDestroy(): void {
    this.#destroyWithNode.destroy();
  }

  [RELEASE](): void {
    this.#state.target.release?.();
  }
}

defineSerializer(Animator, animatorSerializer);
