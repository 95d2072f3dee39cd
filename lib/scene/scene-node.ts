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

/** The parts of its parent's world transform that a node inherits. */
export interface Inherit {
  /** Whether the node moves with its parent. */
  readonly position: boolean;
  /** Whether the node rotates with its parent. */
  readonly rotation: boolean;
  /** Whether the node scales with its parent. */
  readonly scale: boolean;
}

const INHERIT_OPTIONS = ['position', 'rotation', 'scale'] as const;

/** The initial name, transform, parent and visibility of a scene node. */
export interface SceneNodeOptions {
  /** A name for {@link SceneNode.find} and {@link SceneNode.get}. It need not be unique. @defaultValue `''` */
  name?: string;
  /** The position relative to the parent, in meters. @defaultValue `[0, 0, 0]` */
  position?: Vec3Like;
  /** The rotation relative to the parent, as a quaternion `[x, y, z, w]`. @defaultValue `[0, 0, 0, 1]` */
  rotation?: QuatLike;
  /** The scale factors along x, y and z, or one number for a uniform scale. @defaultValue 1 */
  scale?: Vec3Like | number;
  /** The parent node, which must be in the same scene. If omitted, the node is a root. */
  parent?: SceneNode | null;
  /** The parts of the parent's transform to inherit. If omitted, the node inherits position, rotation and scale. */
  inherit?: Partial<Inherit>;
  /** Whether the node and its descendants are visible. @defaultValue `true` */
  visible?: boolean;
}

export const SCENE_NODE_OPTIONS = ['name', 'position', 'rotation', 'scale', 'parent', 'inherit', 'visible'] as const;

/**
 * A node and its descendants as plain data, from {@link SceneNode.toJSON}. The list of nodes is flat, so that a
 * hierarchy of any depth can be stringified.
 */
export interface SceneNodeJSON {
  /** The version of the format. */
  version: 1;
  /** The nodes in depth-first order, starting with the root. */
  nodes: {
    /** The node's name, or `''` if it has none. */
    name: string;
    /** The index of the parent, which is an earlier entry. It is -1 for the first entry. */
    parent: number;
    /** The position relative to the parent, in meters. */
    position: Vec3;
    /** The rotation relative to the parent, as a quaternion. */
    rotation: Quat;
    /** The scale relative to the parent. */
    scale: Vec3;
    /** The parts of the parent's transform that the node inherits. */
    inherit: Inherit;
    /** The node's own `visible` flag, regardless of its ancestors. */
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
    throw badArgument('A parent', "a SceneNode, such as an entity's mesh (an entity has no transform)", parent);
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
 * A node of the scene graph: a position, rotation and scale relative to a parent node. Meshes, cameras and lights
 * extend it. A plain `SceneNode` draws nothing, and serves as a group or a pivot.
 *
 * A change to the transform during a tick is interpolated, so the node moves smoothly at any frame rate.
 *
 * @example
 * ```ts
 * const pivot = new SceneNode(this, { position: [0, 1, 0] });
 * new Mesh(this, 'crate', { parent: pivot, position: [2, 0, 0] });
 * pivot.pan(Math.PI / 2); // The crate orbits the pivot.
 * ```
 */
export class SceneNode extends TransformNode {
  /** The names of the options that the constructor accepts. Any other name causes a warning. */
  static readonly [OPTION_NAMES]: readonly string[] = SCENE_NODE_OPTIONS;

  #name = '';

  /**
   * Creates a node in the owner's scene.
   *
   * @param owner - The scene, or an object in a scene, that owns the node. The node is destroyed with its owner.
   * @param options - The initial name, transform, parent and visibility.
   * @throws {@link ProsceniumError} `bad-argument` if an option is invalid, `limit` if the scene has no room for
   *   another node, or `no-scene` if the owner is not in a scene.
   */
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

  /** The name by which `find` and `get` look the node up. It need not be unique. */
  get name(): string {
    return this.#name;
  }

  set name(name: string) {
    this.#name = checkName(name);
  }

  /**
   * The parent node, or `null` for a root. Assigning a parent keeps the local transform. If the parent is destroyed
   * first, this node becomes a root and keeps its world transform.
   */
  get parent(): SceneNode | null {
    const { handles, parents } = this[STORE];
    return this[LIFETIME].released ? null : ((handles[parents[this[SLOT]]] as SceneNode | undefined) ?? null);
  }

  set parent(parent: SceneNode | null | undefined) {
    this.setParent(parent ?? null);
  }

  /** A new array of the node's children, in the order in which they were attached. */
  get children(): SceneNode[] {
    const { handles, firstChildren, nextSiblings } = this[STORE];
    const children: SceneNode[] = [];
    for (let slot = firstChildren[this[SLOT]]; slot !== NONE; slot = nextSiblings[slot]) {
      if (handles[slot]) children.push(handles[slot] as SceneNode);
    }
    return children.reverse();
  }

  /** A new array of the node's ancestors, starting with its parent. */
  get ancestors(): SceneNode[] {
    const ancestors: SceneNode[] = [];
    for (let node = this.parent; node; node = node.parent) ancestors.push(node);
    return ancestors;
  }

  /** A new array of the node's descendants, in depth-first order. */
  get descendants(): SceneNode[] {
    const store = this[STORE];
    const slots = store.subtree(this[SLOT], (slot) => store.handles[slot]);
    return slots.slice(1).map((slot) => store.handles[slot] as SceneNode);
  }

  /**
   * The parts of the parent's transform that the node inherits. To change them, assign an object with only the fields
   * to change, such as `{ rotation: false }`.
   */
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

  /** Whether the node is visible. `false` also hides its descendants, and turns off any lights among them. */
  get visible(): boolean {
    return !worldOf(this).instanceState.isHidden(this[SLOT], false);
  }

  set visible(visible: boolean) {
    worldOf(this).instanceState.setHidden(this[SLOT], !visible);
  }

  /** Whether the node and all of its ancestors are visible. */
  get visibleInWorld(): boolean {
    return !worldOf(this).instanceState.isHidden(this[SLOT], true);
  }

  /**
   * A dirty flag. It is `true` for a new node, and is set by every write to the node's own transform or parent. Only
   * your code clears it. To also detect the movement of an ancestor, use {@link onPoseChange}.
   */
  get changed(): boolean {
    return (this[STORE].flags[this[SLOT]] & CHANGED) !== 0;
  }

  set changed(changed: boolean) {
    const { flags } = this[STORE];
    flags[this[SLOT]] = (flags[this[SLOT]] & ~CHANGED) | (changed ? CHANGED : 0);
  }

  /**
   * Attaches the node to a parent, or detaches it. The change is not interpolated.
   *
   * @param parent - The new parent, or `null` to make the node a root.
   * @param options - How the transform is treated.
   * @param options.keepWorldPose - If `true`, the node keeps its world transform, except for any shear. By default it
   *   keeps its local transform.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `parent-cycle` if the parent is this node or one of its descendants, or
   *   `bad-argument` if the parent is not a node of the same scene.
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
   * Looks up a node by a path of names, starting from this node. Each name matches a direct child. If several children
   * have the same name, the child that was attached first is used.
   *
   * @param path - Names separated by slashes, such as `'arm/hand'`. The name `..` means the parent.
   * @returns The node, or `undefined` if there is no node at that path.
   * @throws {@link ProsceniumError} `bad-argument` if the path is not a string.
   */
  find(path: string): SceneNode | undefined {
    return this.#walk(path, () => undefined);
  }

  /**
   * Looks up a node by a path of names, like {@link SceneNode.find}, but throws if there is no such node.
   *
   * @param path - Names separated by slashes, such as `'arm/hand'`. The name `..` means the parent.
   * @returns The node at that path.
   * @throws {@link ProsceniumError} `unknown-name` if there is no node at that path. The message suggests the closest
   *   name.
   */
  get(path: string): SceneNode {
    return this.#walk(path, (name, children) => {
      const choices = suggest(name, children.map((child) => child.name).filter(Boolean));
      throw new ProsceniumError(
        'unknown-name',
        `No node is named ${formatValue(name)} in the path ${formatValue(path)}. ${choices}`,
      );
    }) as SceneNode;
  }

  /**
   * Calls a function for this node and for each of its descendants, in depth-first order.
   *
   * @param visit - Receives each node. It may return `false` to skip that node's descendants.
   * @returns This node, for chaining.
   */
  traverse(visit: (node: SceneNode) => boolean | void): this {
    const pending: SceneNode[] = [this];
    while (pending.length > 0) {
      const node = pending.pop() as SceneNode;
      if (node[LIFETIME].released || visit(node) === false || node[LIFETIME].released) continue;
      for (const child of node.children.reverse()) pending.push(child);
    }
    return this;
  }

  /**
   * Serializes the names, transforms and hierarchy of this node and its descendants. Models, lights and other content
   * are not included. `JSON.stringify` calls this method.
   *
   * @returns Plain data from which {@link nodesFromJSON} recreates the nodes.
   */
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

  /**
   * Copies the world position and rotation of a source to this node, once. The node keeps its scale.
   *
   * @param source - A `Body`, another node, or any other {@link PoseSource}.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the source is not a pose source, or if its pose is not finite.
   */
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
   * Keeps the node at the world position and rotation of a source. The pose is copied now, and again after the physics
   * step of every tick, until the node or the source is destroyed.
   *
   * @param source - A `Body`, another node, or any other {@link PoseSource}. Pass `null` to stop following.
   * @returns This node, for chaining.
   * @throws {@link ProsceniumError} `bad-argument` if the source is not a pose source, is this node, or is a descendant
   *   that inherits this node's position or rotation.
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
