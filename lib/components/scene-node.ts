import { finite, vector } from '../base/checks.js';
import { badArgument } from '../base/errors.js';
import { LIFETIME, RELEASE } from '../base/lifetime.js';
import { Component, usedAfterEnd } from '../engine/component.js';
import { stageOf } from '../engine/owner.js';
import type { Owner } from '../engine/owner.js';
import { turn, TURN } from '../math/portable.js';
import { decompose, rotationOf, transformPoint } from '../math/pose.js';
import { copyOut, length, toQuat, toVec3, unit } from '../math/vectors.js';
import type { Out, Quat, QuatLike, Vec3, Vec3Like } from '../math/vectors.js';
import { NONE, POSE_SIZE, POSITION, ROTATION, SCALE } from '../transforms/transform-store.js';
import type { TransformStore } from '../transforms/transform-store.js';
import { detachInPlace, setWorldPose, toParentSpace, worldMatrix } from '../transforms/world-pose.js';
import { checkPoseSource, Followers } from './followers.js';
import type { PoseSource } from './followers.js';

export interface SceneNodeOptions {
  position?: Vec3Like;
  /** A quaternion. */
  rotation?: QuatLike;
  /** Along x, y and z, or one number for all three. */
  scale?: Vec3Like | number;
  parent?: SceneNode | null;
}

/** For subclasses: the node's slot in its scene's stores. */
export const SLOT = /* @__PURE__ */ Symbol('slot');
export const CHECK = /* @__PURE__ */ Symbol('check');

type Placement = { at?: Vec3; facing?: Quat; size?: Vec3; parent?: SceneNode | null };

const areFinite = (x: unknown, y: unknown, z: unknown): x is number =>
  Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z);

function refuseAxisAngle(axis: Vec3Like, radians: number): never {
  finite('An angle', radians);
  throw badArgument('An axis', '3 finite numbers, not all 0', axis);
}

/**
 * A place in a scene: a position, rotation and scale, relative to a parent. Change it in a tick, and it is drawn moving
 * smoothly from where the tick before left it.
 */
export class SceneNode extends Component {
  readonly #store: TransformStore;
  /** `NONE` once it has gone. */
  #slot: number;
  #parent: SceneNode | null = null;
  #children: Set<SceneNode> | undefined;
  #followers: Followers | undefined;

  constructor(owner: Owner, options?: SceneNodeOptions) {
    const store = stageOf(owner, new.target.name).world.transforms;
    const { at, facing, size, parent } = SceneNode[CHECK](store, options);
    store.reserve(1);
    super(owner);
    this.#store = store;
    this.#slot = store.allocate();
    if (at) store.setVector(this.#slot, POSITION, at);
    if (facing) store.setRotation(this.#slot, facing);
    if (size) store.setVector(this.#slot, SCALE, size);
    if (parent) this.parent = parent;
  }

  /** @internal A constructor's options, checked and in full. */
  static [CHECK](store: TransformStore, { position, rotation, scale, parent }: SceneNodeOptions = {}): Placement {
    if (parent) SceneNode.#checkParent(parent, store);
    return {
      at: position === undefined ? undefined : toVec3('A position', position),
      facing: rotation === undefined ? undefined : toQuat('A rotation', rotation),
      size: typeof scale === 'number' ? toVec3('A scale', scale, scale, scale) : scale && toVec3('A scale', scale),
      parent,
    };
  }

  get [SLOT](): number {
    if (this.#slot === NONE) throw usedAfterEnd(this);
    return this.#slot;
  }

  /** Assigning a parent keeps the local pose. If the parent goes first, this node stays, in its world pose. */
  get parent(): SceneNode | null {
    return this.#parent;
  }

  set parent(parent: SceneNode | null | undefined) {
    if (parent) SceneNode.#checkParent(parent, this.#store);
    this.#store.setParent(this[SLOT], parent ? parent[SLOT] : NONE);
    if (this.#parent) this.#parent.#children?.delete(this);
    if (parent) (parent.#children ??= new Set()).add(this);
    this.#parent = parent ?? null;
  }

  setPosition(x: number, y: number, z: number): this;
  setPosition(position: Vec3Like): this;
  setPosition(x: number | Vec3Like, y?: number, z?: number): this {
    if (!areFinite(x, y, z)) return this.#setList(POSITION, x, y, z);
    const at = this.#store.openVector(this[SLOT], POSITION);
    const { poses } = this.#store;
    poses[at] = x;
    poses[at + 1] = y!;
    poses[at + 2] = z!;
    return this;
  }

  /** Takes a quaternion, and normalises it. */
  setRotation(x: number, y: number, z: number, w: number): this;
  setRotation(rotation: QuatLike): this;
  setRotation(x: number | QuatLike, y = NaN, z = NaN, w = NaN): this {
    const rotation = typeof x === 'number' ? [x, y, z, w] : x;
    this.#store.setRotation(this[SLOT], toQuat('A rotation', rotation));
    return this;
  }

  /** Counter-clockwise, seen from the tip of `axis`, which need not be of length 1. */
  setAxisAngle(axis: Vec3Like, radians: number): this {
    TURN[0] = typeof radians === 'number' ? radians / 2 : NaN;
    if (!this.#turnAbout(axis)) refuseAxisAngle(axis, radians);
    return this;
  }

  setScale(x: number, y: number, z: number): this;
  setScale(scale: Vec3Like | number): this;
  setScale(x: number | Vec3Like, y?: number, z?: number): this {
    if (typeof x === 'number' && y === undefined && z === undefined) y = z = x;
    return this.#setList(SCALE, x, y, z);
  }

  /** Turns its -Z to a point in the world, with its +Y as near to up as can be. Looking at its own position does nothing. */
  lookAt(x: number, y: number, z: number): this;
  lookAt(point: Vec3Like): this;
  lookAt(x: number | Vec3Like, y?: number, z?: number): this {
    const toLocal = toParentSpace(this.#store, this[SLOT]);
    const target = transformPoint(toLocal, toVec3('The point to look at', x, y, z));
    const back = unit(this.getPosition().map((value, axis) => value - target[axis]));
    return back ? this.setRotation(rotationOf(back, transformPoint(toLocal, [0, 1, 0], 0))) : this;
  }

  /** Makes this tick's change of pose a jump, which is not interpolated. Moves it too, if given a position. */
  teleport(position?: Vec3Like): this {
    if (position) this.setPosition(position);
    this.#store.snap(this[SLOT]);
    return this;
  }

  getPosition<T extends Out = Vec3>(out?: T): T {
    return copyOut(this.#store.poses, this[SLOT] * POSE_SIZE + POSITION, 3, out);
  }

  getRotation<T extends Out = Quat>(out?: T): T {
    return copyOut(this.#store.poses, this[SLOT] * POSE_SIZE + ROTATION, 4, out);
  }

  getScale<T extends Out = Vec3>(out?: T): T {
    return copyOut(this.#store.poses, this[SLOT] * POSE_SIZE + SCALE, 3, out);
  }

  getWorldPosition<T extends Out = Vec3>(out?: T): T {
    return this.#parent ? copyOut(worldMatrix(this.#store, this[SLOT]), 12, 3, out) : this.getPosition(out);
  }

  getWorldRotation<T extends Out = Quat>(out?: T): T {
    if (!this.#parent) return this.getRotation(out);
    return copyOut(decompose(worldMatrix(this.#store, this[SLOT])).rotation, 0, 4, out);
  }

  /** Takes the world position and rotation of a body, or of any other pose source, once. Its scale is kept. */
  copyPose(source: PoseSource): this {
    const world = source instanceof SceneNode;
    const position = world ? source.getWorldPosition() : checkPoseSource(source).getPosition();
    const rotation = world ? source.getWorldRotation() : source.getRotation();
    setWorldPose(this.#store, this[SLOT], toVec3('A position', position), toQuat('A rotation', rotation));
    return this;
  }

  /** Copies the source's pose now, and after the physics of every tick, until either goes. `null` stops it. */
  follow(source: PoseSource | null): this {
    if (source === null) this.#followers?.remove(this);
    else {
      this.copyPose(source);
      (this.#followers ??= this.scene.use(Followers)).add(this, source);
    }
    return this;
  }

  [RELEASE](): void {
    if (this.#children?.size) this.#dropDescendants();
    if (this.#parent) this.#parent.#children?.delete(this);
    this.#parent = null;
    this.#followers?.remove(this);
    this.#store.free(this.#slot);
    this.#slot = NONE;
  }

  /** By twice the angle in `TURN`. Returns false, and changes nothing, if the axis or the angle is no good. */
  #turnAbout(axis: Vec3Like): boolean {
    turn();
    const x = axis[0];
    const y = axis[1];
    const z = axis[2];
    const size = length(x, y, z);
    const s = TURN[0] / size;
    if (!Number.isFinite(s * size)) return false;
    const at = this.#store.openRotation(this[SLOT]);
    const { poses } = this.#store;
    poses[at] = x * s;
    poses[at + 1] = y * s;
    poses[at + 2] = z * s;
    poses[at + 3] = TURN[1];
    return true;
  }

  /** Nodes that are going too have no pose worth keeping, but hold their places until those that stay are out. */
  #dropDescendants(): void {
    const going: SceneNode[] = [this];
    for (const node of going) {
      for (const child of node.#children ?? []) {
        if (child[LIFETIME].parted) going.push(child);
        else detachInPlace(this.#store, child.#slot);
      }
    }
    for (const node of going) for (const child of node.#children ?? []) child.parent = null;
  }

  /** Arrays and errors are dealt with here, which keeps `setPosition` small enough to be inlined into a game's loop. */
  #setList(field: typeof POSITION | typeof SCALE, x: number | Vec3Like, y?: number, z?: number): this {
    const list = typeof x === 'object' ? x : ([x, y, z] as Vec3);
    this.#store.setVector(this[SLOT], field, vector(field === POSITION ? 'A position' : 'A scale', list));
    return this;
  }

  static #checkParent(parent: SceneNode, store: TransformStore): void {
    if (!(parent instanceof SceneNode)) {
      throw badArgument('A parent', "a SceneNode, such as an entity's mesh (an entity itself has no place)", parent);
    }
    if (parent.#slot === NONE) throw usedAfterEnd(parent);
    if (parent.#store !== store) throw badArgument('A parent', 'a node of the same scene', parent);
  }
}
