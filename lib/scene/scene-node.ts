import { vector } from '../core/checks.js';
import { badArgument, ProsceniumError, formatValue } from '../core/errors.js';
import { LIFETIME, RELEASE } from '../core/lifetime.js';
import { suggest } from '../core/suggest.js';
import { sceneStateOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { toQuat, toScale, toVec3 } from '../core/math/vectors.js';
import type { Quat, QuatLike, Vec3, Vec3Like } from '../core/math/vectors.js';
import { checkConstructorOptions, checkOptions, OPTION_NAMES } from '../core/options.js';
import type { RenderWorld } from '../render/render-world.js';
import { NO_POSITION, NO_ROTATION, NO_SCALE } from '../render/transforms/inheritance.js';
import { CHANGED, IGNORES_SHIFT, NONE } from '../render/transforms/transform-store.js';
import { reparentInPlace, setIfChanged, toLocalPosition, toLocalRotation } from '../render/transforms/world-pose.js';
import { checkPoseSource, FollowSystem } from './follow-system.js';
import type { PoseSource } from './follow-system.js';
import { TransformNode, SLOT, STORE } from './transform-node.js';
import { defineSerializer } from '../engine/protocols/serialize.js';
import { nodeSerializer } from './node-serializers.js';

/** Which components of its parent's world transform a node inherits. */
export interface Inherit {
  readonly position: boolean;
  readonly rotation: boolean;
  readonly scale: boolean;
}

const INHERIT_OPTIONS = ['position', 'rotation', 'scale'] as const;

/** Options of {@link SceneNode}. */
export interface SceneNodeOptions {
  name?: string;
  position?: Vec3Like;
  /** A quaternion. */
  rotation?: QuatLike;
  /** Along x, y and z, or one number for all three. */
  scale?: Vec3Like | number;
  parent?: SceneNode | null;
  /** Default: all three. */
  inherit?: Partial<Inherit>;
  visible?: boolean;
}

export const SCENE_NODE_OPTIONS = ['name', 'position', 'rotation', 'scale', 'parent', 'inherit', 'visible'] as const;

/** A node and its descendants, parents first. The list is flat so that a chain of any depth can be stringified. */
export interface SceneNodeJSON {
  version: 1;
  nodes: {
    name: string;
    /** The index of an earlier node; -1 for the first. */
    parent: number;
    position: Vec3;
    rotation: Quat;
    scale: Vec3;
    inherit: Inherit;
    visible: boolean;
  }[];
}

/** Returns the render world of a node's scene. */
export const worldOf = (node: Owner): RenderWorld => node[LIFETIME].context.sceneState!.world;

function checkName(name: string): string {
  if (typeof name !== 'string') throw badArgument("A node's name", 'a string', name);
  return name;
}

function checkParent(parent: SceneNode, world: RenderWorld): number {
  if (!(parent instanceof SceneNode)) {
    throw badArgument('A parent', "a SceneNode, such as an entity's mesh (an entity itself has no place)", parent);
  }
  const slot = parent[SLOT];
  if (parent[STORE] !== world.transforms) throw badArgument('A parent', 'a node of the same scene', parent);
  return slot;
}

/** Throws for any option that the `SceneNode` constructor would reject. */
export function checkNodeOptions(
  world: RenderWorld,
  { name, position, rotation, scale, parent }: SceneNodeOptions = {},
): void {
  if (parent) checkParent(parent, world);
  if (name !== undefined) checkName(name);
  if (position !== undefined) vector('A position', position);
  if (rotation !== undefined) toQuat('A rotation', rotation);
  // A uniform scale needs no vector to be validated.
  if (scale !== undefined && !Number.isFinite(scale)) toScale(scale);
}

const SET_PARENT_OPTIONS = ['keepWorldPose'] as const;

/**
 * A node of the scene graph: a position, rotation and scale, relative to a parent. A change made during a tick is
 * interpolated, so the node is drawn moving smoothly from where the previous tick left it.
 */
export class SceneNode extends TransformNode {
  static readonly [OPTION_NAMES]: readonly string[] = SCENE_NODE_OPTIONS;

  #name = '';

  constructor(owner: Owner, options?: SceneNodeOptions) {
    checkConstructorOptions(new.target, options, SCENE_NODE_OPTIONS, owner);
    const { world } = sceneStateOf(owner, new.target);
    if (options) checkNodeOptions(world, options);
    world.reserve(1);
    super(owner, world.transforms);
    if (!options) return;
    const { name = '', position, rotation, scale, parent, inherit, visible = true } = options;
    this.#name = name;
    if (position) this.setPosition(position);
    if (rotation) this.setRotation(rotation);
    if (scale !== undefined) this.setScale(scale);
    if (parent) this.parent = parent;
    if (inherit) this.inherit = inherit;
    if (!visible) this.visible = false;
  }

  get name(): string {
    return this.#name;
  }

  set name(name: string) {
    this.#name = checkName(name);
  }

  /** Assigning a parent keeps the local transform. If the parent is destroyed, this node keeps its world transform. */
  get parent(): SceneNode | null {
    const { handles, parents } = this[STORE];
    return this[LIFETIME].released ? null : ((handles[parents[this[SLOT]]] as SceneNode | undefined) ?? null);
  }

  set parent(parent: SceneNode | null | undefined) {
    this.setParent(parent ?? null);
  }

  /** The node's children, in the order that they were attached. */
  get children(): SceneNode[] {
    const { handles, firstChildren, nextSiblings } = this[STORE];
    const children: SceneNode[] = [];
    for (let slot = firstChildren[this[SLOT]]; slot !== NONE; slot = nextSiblings[slot]) {
      if (handles[slot]) children.push(handles[slot] as SceneNode);
    }
    return children.reverse();
  }

  /** The node's ancestors, nearest first. */
  get ancestors(): SceneNode[] {
    const ancestors: SceneNode[] = [];
    for (let node = this.parent; node; node = node.parent) ancestors.push(node);
    return ancestors;
  }

  /** The node's descendants in depth-first order, each before its children. */
  get descendants(): SceneNode[] {
    const store = this[STORE];
    const slots = store.subtree(this[SLOT], (slot) => store.handles[slot]);
    return slots.slice(1).map((slot) => store.handles[slot] as SceneNode);
  }

  /** What it inherits from its parent: a health bar might inherit only position. Assign just the fields to change. */
  get inherit(): Inherit {
    const ignores = this[STORE].flags[this[SLOT]] >> IGNORES_SHIFT;
    return { position: !(ignores & NO_POSITION), rotation: !(ignores & NO_ROTATION), scale: !(ignores & NO_SCALE) };
  }

  set inherit(changes: Partial<Inherit>) {
    checkOptions("A node's inherit", changes, INHERIT_OPTIONS, this);
    const old = this.inherit;
    const { position = old.position, rotation = old.rotation, scale = old.scale } = changes;
    const ignores = (position ? 0 : NO_POSITION) | (rotation ? 0 : NO_ROTATION) | (scale ? 0 : NO_SCALE);
    this[STORE].setIgnores(this[SLOT], ignores);
  }

  /** False hides the node and all its descendants. Hidden lights do not shine. */
  get visible(): boolean {
    return !worldOf(this).instanceState.isHidden(this[SLOT], false);
  }

  set visible(visible: boolean) {
    worldOf(this).instanceState.setHidden(this[SLOT], !visible);
  }

  /** Whether it and all of its ancestors are visible. */
  get visibleInWorld(): boolean {
    return !worldOf(this).instanceState.isHidden(this[SLOT], true);
  }

  /**
   * A dirty flag, set by any write to its transform or parent. The engine never clears it. To detect changes to its
   * ancestors too, use `onPoseChange`.
   */
  get changed(): boolean {
    return (this[STORE].flags[this[SLOT]] & CHANGED) !== 0;
  }

  set changed(changed: boolean) {
    const { flags } = this[STORE];
    flags[this[SLOT]] = (flags[this[SLOT]] & ~CHANGED) | (changed ? CHANGED : 0);
  }

  /**
   * Sets the parent. With `keepWorldPose`, it keeps its world transform, except for shear, which a node cannot store.
   */
  setParent(parent: SceneNode | null, options: { keepWorldPose?: boolean } = {}): this {
    checkOptions('SceneNode.setParent', options, SET_PARENT_OPTIONS, this);
    const { keepWorldPose = false } = options;
    const world = worldOf(this);
    const slot = parent ? checkParent(parent, world) : NONE;
    if (keepWorldPose) reparentInPlace(world.transforms, this[SLOT], slot);
    else world.transforms.setParent(this[SLOT], slot);
    world.instanceState.inherit(this[SLOT]);
    return this;
  }

  /**
   * Returns the node at a path of names, such as `'arm/hand'`. `..` is the parent. If two children have the same name,
   * the one attached first is used.
   */
  find(path: string): SceneNode | undefined {
    return this.#walk(path, () => undefined);
  }

  /** Like `find`, but throws for an unknown name, and suggests the closest match. */
  get(path: string): SceneNode {
    return this.#walk(path, (name, children) => {
      const choices = suggest(name, children.map((child) => child.name).filter(Boolean));
      throw new ProsceniumError(
        'unknown-name',
        `No node is at ${formatValue(name)} in the path ${formatValue(path)}. ${choices}`,
      );
    }) as SceneNode;
  }

  /** Visits the node and its descendants, depth first. Return `false` to skip a node's descendants. */
  traverse(visit: (node: SceneNode) => boolean | void): this {
    const pending: SceneNode[] = [this];
    while (pending.length > 0) {
      const node = pending.pop() as SceneNode;
      if (node[LIFETIME].released || visit(node) === false || node[LIFETIME].released) continue;
      for (const child of node.children.reverse()) pending.push(child);
    }
    return this;
  }

  /** Serializes the hierarchy and its transforms, but not what the nodes draw. `nodesFromJSON` recreates the nodes. */
  toJSON(): SceneNodeJSON {
    const nodes = [this, ...this.descendants];
    const indices = new Map<SceneNode | null, number>(nodes.map((node, index) => [node, index]));
    return {
      version: 1,
      nodes: nodes.map((node) => ({
        name: node.name,
        parent: indices.get(node.parent) ?? -1,
        position: node.getPosition(),
        rotation: node.getRotation(),
        scale: node.getScale(),
        inherit: node.inherit,
        visible: node.visible,
      })),
    };
  }

  /** Copies the world position and rotation of a body, or of any other pose source, once. The node keeps its scale. */
  copyPose(source: PoseSource): this {
    const isNode = source instanceof SceneNode;
    const position = toVec3('A position', isNode ? source.getWorldPosition() : checkPoseSource(source).getPosition());
    const rotation = toQuat('A rotation', isNode ? source.getWorldRotation() : source.getRotation());
    const store = this[STORE];
    const slot = this[SLOT];
    setIfChanged(store, slot, toLocalPosition(store, slot, position), toLocalRotation(store, slot, rotation));
    return this;
  }

  /**
   * Copies the source's pose now and after each tick's physics, until either is destroyed. Pass `null` to stop.
   *
   * @throws If the source is a descendant that inherits this node's position or rotation.
   */
  follow(source: PoseSource | null): this {
    if (source === null) this.scene[LIFETIME].context.find(FollowSystem)?.remove(this);
    else this.scene.use(FollowSystem).add(this, source);
    return this;
  }

  override [RELEASE](): void {
    if (this[STORE].firstChildren[this[SLOT]] !== NONE) this.#detachDescendants();
    worldOf(this).instanceState.clear(this[SLOT]);
    super[RELEASE]();
  }

  #walk(path: string, onMiss: (name: string, children: SceneNode[]) => undefined): SceneNode | undefined {
    const step = (node: SceneNode | undefined, name: string): SceneNode | undefined =>
      node &&
      ((name === '..' ? node.parent : node.children.find((child) => child.name === name)) ??
        onMiss(name, node.children));
    if (typeof path !== 'string') throw badArgument('A path', 'a string of names, such as "arm/hand"', path);
    return path.split('/').filter(Boolean).reduce(step, this);
  }

  /**
   * Detaches the descendants. Those that survive keep their world transforms. Those that are also being destroyed need
   * not, but they stay attached until the survivors have been detached.
   */
  #detachDescendants(): void {
    const destroyed: SceneNode[] = [this];
    for (const node of destroyed) {
      for (const child of node.children) {
        if (child[LIFETIME].closed) destroyed.push(child);
        else child.setParent(null, { keepWorldPose: true });
      }
    }
    for (const node of destroyed.slice(1).reverse()) node.parent = null;
  }
}

defineSerializer(SceneNode, nodeSerializer);
