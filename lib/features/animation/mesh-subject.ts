import { ProsceniumError } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { LEVELS, REDISPLAY } from '../../scene/levelled.js';
import type { Levelled } from '../../scene/levelled.js';
import type { Mesh } from '../../scene/mesh.js';
import { POSED } from '../../scene/pickable.js';
import type { Posable } from '../../scene/pickable.js';
import { SLOT } from '../../scene/posed.js';
import { SceneNode } from '../../scene/scene-node.js';
import type { Owner } from '../../engine/owner.js';
import { deform, paletteOf } from '../../resources/deform.js';
import { kindOf, SKINNED } from '../../resources/deformable.js';
import type { Deformable } from '../../resources/deformable.js';
import type { Placement } from '../../resources/model.js';
import { identity } from '../../core/math/pose.js';
import type { Display } from '../../render/culling/detail-levels.js';
import type { Resident } from '../../render/resident-models.js';
import type { Clip } from './clip.js';
import { Figure } from './figure.js';
import type { Mixer } from './mixer.js';
import { Puppet } from './puppet.js';
import type { Rig } from './rig.js';
import { boneMatrices, skeletonOf } from './skeleton.js';
import type { Skeleton } from './skeleton.js';
import type { Subject } from './subject.js';
import { SLACK, Troupe } from './troupe.js';

/** A mesh, which is drawn as a figure for as long as it has an animator. */
export class MeshSubject implements Subject, Display {
  readonly skeleton: Skeleton;
  puppet: Puppet | undefined;
  readonly #mesh: Mesh & Levelled & Posable;
  readonly #slot: number;
  readonly #mixer: Mixer;
  readonly #troupe: Troupe;
  /** One for each level of detail. */
  readonly #rigs: Rig[];
  readonly #figures: Figure[] = [];
  #placements: readonly Placement[] = [];
  #version = -1;

  /** It changes nothing until `takeOver`. */
  constructor(mesh: Mesh & Levelled & Posable, mixer: Mixer) {
    if (mesh[POSED])
      throw new ProsceniumError('busy', 'This mesh has an animator already. Add an AnimationLayer to that.');
    this.#slot = mesh[SLOT];
    this.#mesh = mesh;
    this.#mixer = mixer;
    this.skeleton = skeletonOf(mesh.model);
    const troupe = (this.#troupe = mesh.scene.use(Troupe));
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
  nodeOf(bone: number, owner: Owner, mixer: Mixer): SceneNode {
    const old = this.puppet;
    const skeleton = this.skeleton.select([bone, ...(old?.skeleton.origins ?? [])]);
    const nodes: SceneNode[] = [];
    skeleton.bones.forEach(({ name, parent }, i) => {
      const kept = old?.nodes[old.skeleton.placeOf(skeleton.origins[i])];
      nodes.push(kept?.[LIFETIME].alive ? kept : new SceneNode(owner, { name, parent: nodes[parent] ?? this.#mesh }));
      if (nodes[i] === kept && parent >= 0) kept.parent = nodes[parent];
    });
    if (nodes.some((node, i) => node !== old?.nodes[i]))
      (this.puppet = new Puppet(skeleton, nodes)).follow(mixer, false);
    return nodes[skeleton.placeOf(bone)];
  }

  show(resident: Resident, root: number, dithered = false): void {
    const figure = new Figure(this.#troupe, this.#troupe.castOf(resident, dithered), root, this.#mixer);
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

  get #resident(): Resident {
    return this.#troupe.world.models.find(this.#mesh.model) as Resident;
  }

  #redisplay(from: Display, to: Display): void {
    const { world } = this.#troupe;
    world.reserve(this.#mesh.model.innerSlots);
    if (this.#mesh[REDISPLAY]) return this.#mesh[REDISPLAY](to);
    from.clear(this.#slot);
    to.show(this.#resident, this.#slot);
    world.standIns[to === world ? 'delete' : 'add'](this.#slot);
  }
}
