import { ProsceniumError } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { LEVELS, REDISPLAY } from '../../scene/has-lods.js';
import type { HasLods } from '../../scene/has-lods.js';
import type { Mesh } from '../../scene/mesh.js';
import { POSED } from '../../scene/pickable.js';
import type { SkinnedPicking } from '../../scene/pickable.js';
import { SLOT } from '../../scene/transform-node.js';
import { SceneNode } from '../../scene/scene-node.js';
import type { Owner } from '../../engine/owner.js';
import { deform, paletteOf } from '../../resources/deform.js';
import { kindOf, SKINNED } from '../../resources/deformable.js';
import type { Deformable } from '../../resources/deformable.js';
import type { Placement } from '../../resources/model.js';
import { identity } from '../../core/math/pose.js';
import type { LodModelBinder } from '../../render/culling/detail-levels.js';
import type { GpuModel } from '../../render/resident-models.js';
import type { Clip } from './clip.js';
import { SkinnedInstance } from './skinned-instance.js';
import type { AnimationMixer } from './animation-mixer.js';
import { NodeAnimationTarget } from './node-animation-target.js';
import type { Rig } from './rig.js';
import { boneMatrices, skeletonOf } from './skeleton.js';
import type { Skeleton } from './skeleton.js';
import type { AnimationTarget } from './animation-target.js';
import { SLACK, SkinnedMeshRenderer } from './skinned-mesh-renderer.js';

/** A mesh, which is drawn as a figure for as long as it has an animator. */
export class MeshAnimationTarget implements AnimationTarget, LodModelBinder {
  readonly skeleton: Skeleton;
  puppet: NodeAnimationTarget | undefined;
  readonly #mesh: Mesh & HasLods & SkinnedPicking;
  readonly #slot: number;
  readonly #mixer: AnimationMixer;
  readonly #troupe: SkinnedMeshRenderer;
  /** One for each level of detail. */
  readonly #rigs: Rig[];
  readonly #figures: SkinnedInstance[] = [];
  #placements: readonly Placement[] = [];
  #version = -1;

  /** It changes nothing until `takeOver`. */
  constructor(mesh: Mesh & HasLods & SkinnedPicking, mixer: AnimationMixer) {
    if (mesh[POSED])
      throw new ProsceniumError('busy', 'This mesh has an animator already. Add an AnimationLayer to that.');
    this.#slot = mesh[SLOT];
    this.#mesh = mesh;
    this.#mixer = mixer;
    this.skeleton = skeletonOf(mesh.model);
    const troupe = (this.#troupe = mesh.scene.use(SkinnedMeshRenderer));
    const levels = mesh[LEVELS] ?? [{ plain: this.#resident, dithered: undefined }];
    // Every level is made ready now, so that no change of level links a program.
    for (const { dithered } of levels) if (dithered) troupe.castOf(dithered, true);
    this.#rigs = levels.map(({ plain }) => troupe.castOf(plain, false).rig);
  }

  get reach(): number {
    return SLACK * this.#rigs[0].reach;
  }

  /** Its parts as the latest tick left them, with every vertex worked out. */
  get placements(): readonly Placement[] {
    const { skeleton } = this;
    if (this.#version === (this.#version = this.#mixer.version)) return this.#placements;
    const { nodes, skins } = this.#mesh.model as Deformable;
    const pose = this.#mixer.evaluate(skeleton, 0, skeleton.rest.slice());
    const matrices = boneMatrices(skeleton, pose).slice(1);
    return (this.#placements = nodes.flatMap((node, index) =>
      node.parts.map((part): Placement => {
        const kind = kindOf(node, part);
        const palette = kind & SKINNED ? paletteOf(skins[node.skin!], matrices) : undefined;
        const weights = pose.subarray(skeleton.firstWeights[index + 1]);
        return [
          kind ? { ...part, geometry: deform(part, weights, palette, true) } : part,
          palette ? identity() : matrices[index],
        ];
      }),
    ));
  }

  takeOver(): void {
    this.#mesh[POSED] = this;
    this.#redisplay(this.#troupe.world, this);
  }

  allow(given: Clip | number): void {
    for (const rig of this.#rigs) {
      if (typeof given === 'number') rig.allowMorph(given);
      else rig.allow(given);
    }
  }

  /** The bones from the mesh down to this one become nodes, so that what hangs there moves just as the skin does. */
  nodeOf(bone: number, owner: Owner, mixer: AnimationMixer): SceneNode {
    const old = this.puppet;
    const skeleton = this.skeleton.select([bone, ...(old?.skeleton.origins ?? [])]);
    const nodes: SceneNode[] = [];
    skeleton.bones.forEach(({ name, parent }, i) => {
      const kept = old?.nodes[old.skeleton.placeOf(skeleton.origins[i])];
      nodes.push(kept?.[LIFETIME].alive ? kept : new SceneNode(owner, { name, parent: nodes[parent] ?? this.#mesh }));
      if (nodes[i] === kept && parent >= 0) kept.parent = nodes[parent];
    });
    if (nodes.some((node, i) => node !== old?.nodes[i]))
      (this.puppet = new NodeAnimationTarget(skeleton, nodes)).follow(mixer, false);
    return nodes[skeleton.placeOf(bone)];
  }

  show(resident: GpuModel, root: number, dithered = false): void {
    const figure = new SkinnedInstance(this.#troupe, this.#troupe.castOf(resident, dithered), root, this.#mixer);
    this.#figures.push(figure);
    this.#troupe.add(figure);
  }

  clear(root: number): void {
    for (const figure of this.#figures.splice(0)) this.#troupe.remove(figure);
    if (!this.#mesh[LIFETIME].released) this.#troupe.world.clear(root);
  }

  /** A mesh that stays goes back to its model's own pose. */
  release(): void {
    this.#mesh[POSED] = undefined;
    if (this.#mesh[LIFETIME].alive) return this.#redisplay(this, this.#troupe.world);
    this.clear(this.#slot);
    this.#troupe.world.standIns.delete(this.#slot);
  }

  get #resident(): GpuModel {
    return this.#troupe.world.models.find(this.#mesh.model) as GpuModel;
  }

  #redisplay(from: LodModelBinder, to: LodModelBinder): void {
    const { world } = this.#troupe;
    world.reserve(this.#mesh.model.innerSlots);
    if (this.#mesh[REDISPLAY]) return this.#mesh[REDISPLAY](to);
    from.clear(this.#slot);
    to.show(this.#resident, this.#slot);
    world.standIns[to === world ? 'delete' : 'add'](this.#slot);
  }
}
