import { callable, finite, inRange } from '../../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../../core/errors.js';
import { END, LIFETIME, RELEASE } from '../../core/lifetime.js';
import { suggest } from '../../core/suggest.js';
import { Mesh } from '../../scene/mesh.js';
import { STORE } from '../../scene/transform-node.js';
import { SceneNode } from '../../scene/scene-node.js';
import { stageOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import type { System } from '../../engine/system.js';
import { DestroyWith } from '../../engine/destroy-with.js';
import { ValidatedProperties } from '../../core/validated-properties.js';
import { Clip, clipsOf } from './clip.js';
import { ClipEvent } from './clip-event.js';
import { MeshAnimationTarget } from './mesh-animation-target.js';
import { AnimationMixer } from './animation-mixer.js';
import { AnimatorState } from './animator-state.js';
import { ANIMATOR_STATE, Playback } from './playback.js';
import { nodeSubject } from './animation-target.js';

/** What `new Animator` takes. */
export interface AnimatorOptions<Parameter extends string = string> {
  /** More clips to know by name, after the model's own: another file's, or ones made in code. */
  clips?: readonly Clip[];
  /** The numbers that steer its blends, and what each starts at. */
  parameters?: Readonly<Record<Parameter, number>>;
}

/** Moves the times of a scene's or an overlay's animators on. */
class Animators implements System {
  readonly phase = 'animation';
  readonly all = new Map<Animator, AnimatorState>();

  onTick(dt: number): void {
    this.all.forEach((performance, animator) => performance.tick(dt, animator[LIFETIME]));
  }
}

/**
 * Plays clips on a mesh's model, or on any other node and those below it. Meshes that share a model are still drawn
 * together, each in its own pose.
 *
 * @example
 * readonly mesh = new Mesh(this, 'fox');
 * readonly animator = new Animator(this, this.mesh).play('Walk');
 */
export class Animator<Parameter extends string = string> extends Playback<Parameter> {
  /** What it animates. */
  readonly node: SceneNode;
  /** Assign to them: `animator.parameters.speed = 3`. */
  readonly parameters = {} as Record<Parameter, number>;
  readonly #performance: AnimatorState;
  readonly #system: Animators;
  readonly #tether: DestroyWith;

  constructor(owner: Owner, node: SceneNode, { clips = [], parameters }: AnimatorOptions<Parameter> = {}) {
    const { world } = stageOf(owner, 'Animator');
    if (!(node instanceof SceneNode) || node[STORE] !== world.transforms)
      throw badArgument('What to animate', 'a Mesh or another SceneNode, of the same scene', node);
    if (!Array.isArray(clips) || !clips.every((clip) => clip instanceof Clip))
      throw badArgument("An animator's clips", 'a list of clips, such as clipsOf(model)', clips);
    const rules = Object.keys(parameters ?? {}).map((name) => [name, [0, finite]] as const);
    const settings = new ValidatedProperties("an animator's parameters", Object.fromEntries(rules), parameters);
    const mixer = new AnimationMixer();
    const subject = node instanceof Mesh ? new MeshAnimationTarget(node, mixer) : nodeSubject(node);
    const own = node instanceof Mesh ? clipsOf(node.model) : [];
    const performance = new AnimatorState(mixer, subject, clips.length > 0 ? [...own, ...clips] : own, settings.values);
    super(owner, performance, mixer.decks[0]);
    this.node = node;
    this.#performance = performance;
    this.#system = this[LIFETIME].context.use(Animators);
    this.#tether = new DestroyWith(node, this);
    settings.showOn(this.parameters);
    settings.onChange = () => this[LIFETIME].released || performance.steer(world.transforms.ticking);
    Object.seal(this.parameters);
    if (subject instanceof MeshAnimationTarget) subject.takeOver();
    if (this[LIFETIME].alive) this.#system.all.set(this, performance);
  }

  /** By index. */
  get clips(): readonly Clip[] {
    return this.#performance.clips;
  }

  /** Their names, parents first. */
  get bones(): string[] {
    return this.#performance.subject.skeleton.names;
  }

  /**
   * A node that moves with a bone, to read or to be a `parent`. It is posed in every tick, in view or not.
   *
   * @example new Mesh(this, 'sword', { parent: this.animator.bone('hand.R') });
   */
  bone(name: string): SceneNode {
    const { subject, mixer } = this[ANIMATOR_STATE];
    return subject.nodeOf(subject.skeleton.get(name), this, mixer);
  }

  /** Holds the morph targets of a name, or of an index, at a weight. `null` gives them back to the clips. */
  setMorph(target: string | number, weight: number | null): this {
    const performance = this[ANIMATOR_STATE];
    const { subject, mixer } = performance;
    const { bones } = subject.skeleton;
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
      subject.allow?.(weight);
    }
    performance.show(false);
    return this;
  }

  /**
   * Calls back in each tick in which a clip passes a time, on any layer. Of a blend's clips only the one with the most
   * weight is heard, and one that is fading out is not.
   *
   * @example this.animator.at('walk', 0.25, () => this.footstep.play());
   */
  at(clip: string | number | Clip, seconds: number, callback: () => void): ClipEvent {
    const performance = this[ANIMATOR_STATE];
    const found = performance.find(clip);
    const time = Math.fround(seconds) === found.duration ? found.duration : seconds;
    inRange(`A time in the clip ${formatValue(found.name)}`, time, 0, found.duration);
    return new ClipEvent(this, (performance.cues ??= new Set()), found, time, callable('A callback', callback));
  }

  [END](): void {
    this.#system.all.delete(this);
  }

  protected override onDestroy(): void {
    this.#tether.destroy();
  }

  [RELEASE](): void {
    this.#performance.subject.release?.();
  }
}
