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

/** Options of {@link Animator}. */
export interface AnimatorOptions<Parameter extends string = string> {
  /** Additional clips to play by name, after the model's own clips: from another file, or created in code. */
  clips?: readonly Clip[];
  /** The parameters that control blend trees, with their initial values. */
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
 * Plays animation clips on a mesh's model, or on any other node and its descendants. Meshes that share a model are
 * still batched together, each in its own pose.
 *
 * @example
 * readonly mesh = new Mesh(this, 'fox');
 * readonly animator = new Animator(this, this.mesh).play('Walk');
 */
export class Animator<Parameter extends string = string> extends Playback<Parameter> {
  static readonly [OPTION_NAMES]: readonly string[] = ANIMATOR_OPTIONS;

  /** The animated node. */
  readonly node: SceneNode;
  /** The blend parameters, which can be assigned: `animator.parameters.speed = 3`. */
  readonly parameters = {} as Record<Parameter, number>;
  readonly #state: AnimatorState;
  readonly #system: AnimatorSystem;
  readonly #destroyWithNode: DestroyWith;

  constructor(owner: Owner, node: SceneNode, options: AnimatorOptions<Parameter> = {}) {
    checkConstructorOptions(new.target, options, ANIMATOR_OPTIONS, owner);
    const { clips = [], parameters } = options;
    const { world } = sceneStateOf(owner, 'Animator');
    if (!(node instanceof SceneNode) || node[STORE] !== world.transforms)
      throw badArgument('What to animate', 'a Mesh or another SceneNode, of the same scene', node);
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

  /** The available clips, by index. */
  get clips(): readonly Clip[] {
    return this.#state.clips;
  }

  /** The names of the bones, parents first. */
  get bones(): string[] {
    return this.#state.target.skeleton.names;
  }

  /**
   * Returns a node that follows a bone, to read or to use as a `parent`. It is posed in every tick, even out of view.
   *
   * @example new Mesh(this, 'sword', { parent: this.animator.bone('hand.R') });
   */
  bone(name: string): SceneNode {
    const { target: animationTarget, mixer } = this[ANIMATOR_STATE];
    return animationTarget.nodeOf(animationTarget.skeleton.get(name), this, mixer);
  }

  /** Overrides the weight of the morph targets with a name or an index. `null` returns control to the clips. */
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
   * Adds an animation event: runs a callback in each tick in which a clip passes a time, on any layer. In a blend, only
   * the clip with the greatest weight fires events. A clip that is fading out fires none.
   *
   * @example this.animator.at('walk', 0.25, () => this.footstep.play());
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
