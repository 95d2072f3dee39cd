import { ProsceniumError } from '../../core/errors.js';
import { LIFETIME } from '../../core/lifetime.js';
import { LEVELS, SET_LOD_BINDER } from '../../scene/has-lods.js';
import type { HasLods } from '../../scene/has-lods.js';
import type { Mesh } from '../../scene/mesh.js';
import { POSED } from '../../scene/pickable.js';
import type { SkinnedPicking } from '../../scene/pickable.js';
import { SLOT } from '../../scene/transform-node.js';
import { SceneNode } from '../../scene/scene-node.js';
import type { Owner } from '../../engine/owner.js';
import { deform, paletteOf } from '../../resources/deform.js';
import { deformFlagsOf, SKINNED } from '../../resources/deformable-model.js';
import type { DeformableModel } from '../../resources/deformable-model.js';
import type { Placement } from '../../resources/model.js';
import { newMatrix } from '../../core/math/pose.js';
import type { LodModelBinder } from '../../render/culling/lod-selector.js';
import type { GpuModel } from '../../render/gpu-model-cache.js';
import type { Clip } from './clip.js';
import { SkinnedInstance } from './skinned-instance.js';
import type { AnimationMixer } from './animation-mixer.js';
import { NodeAnimationTarget } from './node-animation-target.js';
import type { Rig } from './rig.js';
import { boneMatrices, skeletonOf } from './skeleton.js';
import type { Skeleton } from './skeleton.js';
import type { AnimationTarget } from './animation-target.js';
import { ROOT_MOTION_MARGIN, SkinnedMeshRenderer } from './skinned-mesh-renderer.js';

/** The animation target for a mesh, which is drawn as a `SkinnedInstance` for as long as it has an animator. */
export class MeshAnimationTarget implements AnimationTarget, LodModelBinder {
  readonly skeleton: Skeleton;
  nodeTarget: NodeAnimationTarget | undefined;
  readonly #mesh: Mesh & HasLods & SkinnedPicking;
  readonly #slot: number;
  readonly #mixer: AnimationMixer;
  readonly #renderer: SkinnedMeshRenderer;
  /** A rig for each level of detail. */
  readonly #rigs: Rig[];
  readonly #instances: SkinnedInstance[] = [];
  #placements: readonly Placement[] = [];
  #version = -1;

  /** The mesh is unaffected until `attach` is called. */
  constructor(mesh: Mesh & HasLods & SkinnedPicking, mixer: AnimationMixer) {
    if (mesh[POSED])
      throw new ProsceniumError('busy', 'This mesh already has an Animator. Add an AnimationLayer to it instead.');
    this.#slot = mesh[SLOT];
    this.#mesh = mesh;
    this.#mixer = mixer;
    this.skeleton = skeletonOf(mesh.model);
    const renderer = mesh.scene.use(SkinnedMeshRenderer);
    this.#renderer = renderer;
    const levels = mesh[LEVELS] ?? [{ plain: this.#gpuModel, dithered: undefined }];
    // Every level is prepared now, so that no change of level compiles a shader.
    for (const { dithered } of levels) if (dithered) renderer.resourcesOf(dithered, true);
    this.#rigs = levels.map(({ plain }) => renderer.resourcesOf(plain, false).rig);
  }

  get reach(): number {
    return ROOT_MOTION_MARGIN * this.#rigs[0].boundingRadius;
  }

  /** The mesh's parts as of the latest tick, with every vertex deformed on the CPU. */
  get placements(): readonly Placement[] {
    const { skeleton } = this;
    if (this.#version === this.#mixer.version) return this.#placements;
    this.#version = this.#mixer.version;
    const { nodes, skins } = this.#mesh.model as DeformableModel;
    const pose = this.#mixer.evaluate(skeleton, 0, skeleton.rest.slice());
    const matrices = boneMatrices(skeleton, pose).slice(1);
    this.#placements = nodes.flatMap((node, index) =>
      node.parts.map((part): Placement => {
        const kind = deformFlagsOf(node, part);
        const palette = kind & SKINNED ? paletteOf(skins[node.skin!], matrices) : undefined;
        const weights = pose.subarray(skeleton.firstWeights[index + 1]);
        return [
          kind ? { ...part, geometry: deform(part, weights, palette, true) } : part,
          palette ? newMatrix() : matrices[index],
        ];
      }),
    );
    return this.#placements;
  }

  attach(): void {
    this.#mesh[POSED] = this;
    this.#rebind(this.#renderer.world, this);
  }

  expandBounds(given: Clip | number): void {
    for (const rig of this.#rigs) {
      if (typeof given === 'number') rig.includeMorphWeight(given);
      else rig.includeClip(given);
    }
  }

  /** Creates nodes for the bones from the mesh down to this bone, so that attachments move with the skin. */
  nodeOf(bone: number, owner: Owner, mixer: AnimationMixer): SceneNode {
    const old = this.nodeTarget;
    const skeleton = this.skeleton.select([bone, ...(old?.skeleton.fullIndices ?? [])]);
    const nodes: SceneNode[] = [];
    skeleton.bones.forEach(({ name, parent }, i) => {
      const kept = old?.nodes[old.skeleton.fromFullIndex(skeleton.fullIndices[i])];
      nodes.push(kept?.[LIFETIME].alive ? kept : new SceneNode(owner, { name, parent: nodes[parent] ?? this.#mesh }));
      if (nodes[i] === kept && parent >= 0) kept.parent = nodes[parent];
    });
    if (nodes.some((node, i) => node !== old?.nodes[i])) {
      this.nodeTarget = new NodeAnimationTarget(skeleton, nodes);
      this.nodeTarget.applyPose(mixer, false);
    }
    return nodes[skeleton.fromFullIndex(bone)];
  }

  show(gpuModel: GpuModel, root: number, dithered = false): void {
    const instance = new SkinnedInstance(
      this.#renderer,
      this.#renderer.resourcesOf(gpuModel, dithered),
      root,
      this.#mixer,
    );
    this.#instances.push(instance);
    this.#renderer.add(instance);
  }

  clear(root: number): void {
    for (const instance of this.#instances.splice(0)) this.#renderer.remove(instance);
    if (!this.#mesh[LIFETIME].released) this.#renderer.world.clear(root);
  }

  /** A mesh that outlives its animator returns to its model's rest pose. */
  release(): void {
    this.#mesh[POSED] = undefined;
    if (this.#mesh[LIFETIME].alive) return this.#rebind(this, this.#renderer.world);
    this.clear(this.#slot);
  }

  get #gpuModel(): GpuModel {
    return this.#renderer.world.models.find(this.#mesh.model) as GpuModel;
  }

  #rebind(from: LodModelBinder, to: LodModelBinder): void {
    const { world } = this.#renderer;
    world.reserve(this.#mesh.model.innerSlots);
    if (this.#mesh[SET_LOD_BINDER]) return this.#mesh[SET_LOD_BINDER](to);
    from.clear(this.#slot);
    to.show(this.#gpuModel, this.#slot);
  }
}
