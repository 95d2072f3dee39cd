import { INLINE_SCHEDULER } from '../core/job-scheduler.js';
import type { JobScheduler } from '../core/job-scheduler.js';
import type { Rgba } from '../core/math/color.js';
import type { ModelsManager } from '../resources/models-manager.js';
import type { ShaderChunk } from '../resources/shader-chunk.js';
import { NONE, SLOTS_PER_ROW, TransformStore } from './transforms/transform-store.js';
import { WorldMatrices } from './transforms/world-matrices.js';
import { Batches } from './batching/batches.js';
import { Culler } from './culling/culler.js';
import { MeshDistances } from './culling/mesh-distances.js';
import { DataTable } from './buffers/data-table.js';
import type { ShaderInputs } from './batching/draw-calls.js';
import { disposeAll } from './gpu-cache.js';
import type { GpuCache, Disposers } from './gpu-cache.js';
import { InstanceStateTable, MATERIAL } from './buffers/instance-state-table.js';
import { NO_VARIANT } from './programs/mesh-program.js';
import type { PassProgramKey, VertexVariant } from './programs/mesh-program.js';
import { Programs } from './programs/programs.js';
import { RenderConfigSwitch } from './programs/render-config.js';
import type { Composition } from './programs/render-config.js';
import { GpuModelCache } from './gpu-model-cache.js';
import type { GpuModel } from './gpu-model-cache.js';
import type { DirectionalLightData, View } from './view.js';

/** An object that does its own culling, and adds itself to each view's draw list. */
export interface Drawable {
  readonly slot: number;
  /** If set, its shadow depends only on its node and on these, and can be cached. */
  readonly shadowState?: {
    /** The parts that it draws. */
    readonly parts: readonly number[];
    /** The frame in which its own data last changed. */
    readonly changedAt: number;
  };
  collect(view: View): void;
}

/** A scene-wide rendering feature that takes part in every camera's frame, such as shadows or a sky. */
export interface RenderFeature {
  /** A shader chunk that is included in every mesh's program. */
  readonly chunk?: ShaderChunk;
  /** Set for the feature that assigns point and spot lights to clusters. */
  readonly clustersLights?: boolean;
  /** Whether it lights the scene. */
  readonly providesLight?: boolean;
  /** Runs before the view is drawn, outside any pass. It fills in the view's inputs. */
  prepare?(view: View): void;
  /** Draws the background. It runs after the opaque meshes, and draws behind them. */
  drawBackground?(view: View): void;
}

const sweep = (models: GpuModelCache): void => models.sweep();
const fillsCanvas = ({ camera }: View): boolean => !camera.viewport && !camera.output;

/** Everything that one scene draws, held in typed-array stores that are indexed by slot. */
export class RenderWorld {
  readonly transforms = new TransformStore();
  readonly matrices = new WorldMatrices(this.transforms);
  readonly cache: GpuCache;
  readonly programs = new Programs(this);
  readonly batches: Batches;
  readonly instanceState: InstanceStateTable;
  readonly culler: Culler;
  readonly distances = new MeshDistances(this);
  /** The GPU models of ordinary meshes, which have no vertex variant. */
  readonly models: GpuModelCache;
  readonly drawables = new Set<Drawable>();
  /** One view for each camera. */
  readonly views: View[] = [];
  /** The light that casts shadows, if any, is first. */
  readonly directionalLights: DirectionalLightData[] = [];
  readonly config: RenderConfigSwitch;
  /** Provides the pipeline and effects to use instead of a single forward pass. It is queried once per frame. */
  composer: { compose(): Composition } | undefined;
  /** These run when the scene is released. */
  readonly disposers: Disposers = [];
  /** Callbacks that run at the start of each `update`. They may move and create nodes. */
  readonly beforeUpdate = new Set<() => void>();

  // The state of the frame being drawn.
  scheduler = INLINE_SCHEDULER;
  /** The time on the scene's clock. */
  seconds = 0;
  ambient: Readonly<Rgba> = [0, 0, 0, 1];

  readonly #modelsManager: ModelsManager;
  readonly #variants = new Map<VertexVariant, GpuModelCache>();
  readonly #passKeys = new Map<string, PassProgramKey>();
  readonly #matrixTable: DataTable;

  constructor(cache: GpuCache, models: ModelsManager) {
    this.cache = cache;
    this.config = new RenderConfigSwitch(cache.linking);
    this.#modelsManager = models;
    this.batches = new Batches(cache, this.programs);
    this.instanceState = new InstanceStateTable(cache.device, this.transforms);
    this.culler = new Culler(this.matrices, this.batches, this.instanceState);
    this.models = this.modelsFor(NO_VARIANT);
    this.#matrixTable = new DataTable(cache.device, Float32Array, SLOTS_PER_ROW * 3);
  }

  /** The features that the scene has now. A frame is drawn with those of `config.current`, which can lag behind. */
  get features(): readonly RenderFeature[] {
    return this.config.requested.features;
  }

  /** It changes whenever a view that has not moved may have to be culled again. */
  get cullVersion(): number {
    return this.matrices.version + this.culler.version + this.batches.version + this.instanceState.version;
  }

  get hasMeshes(): boolean {
    return this.culler.size + this.drawables.size > 0;
  }

  /** Whether any mesh would be black with no light. */
  get needsLight(): boolean {
    return [...this.#variants.values()].some((models) => models.needingLight > 0);
  }

  /** The view that fills the canvas: the first with no viewport or render target of its own. */
  get mainView(): View | undefined {
    return this.views.find(fillsCanvas);
  }

  /** Returns whether a view is drawn. */
  isViewActive(view: View): boolean {
    const { slot, viewport, output } = view.camera;
    if (!viewport && !output) return view === this.mainView;
    return !this.instanceState.isHidden(slot, true) && (!output || output.target !== undefined);
  }

  /** Adds or removes a feature. */
  setFeature(feature: RenderFeature, enabled: boolean): void {
    if (this.features.includes(feature) === enabled) return;
    const features = enabled ? [...this.features, feature] : this.features.filter((other) => other !== feature);
    const chunks = features.flatMap(({ chunk }) => chunk ?? []);
    const punctualLights = features.some(({ clustersLights }) => clustersLights);
    const key = this.cache.keyOf(chunks) + punctualLights;
    const passKey = this.#passKeys.get(key) ?? { chunks, punctualLights };
    this.#passKeys.set(key, passKey);
    this.config.requested = { ...this.config.requested, features, passKey };
  }

  /** Registers the programs of every named model, so that creating the first mesh of a model compiles no shader. */
  precompile(): void {
    for (const name of this.#modelsManager.names()) {
      const model = this.#modelsManager.get(name);
      for (const part of model.parts) this.programs.add(part, NO_VARIANT);
      model.precompile?.(this.programs);
    }
  }

  modelsFor(variant: VertexVariant): GpuModelCache {
    const models = this.#variants.get(variant) ?? new GpuModelCache(this.batches, this.#modelsManager, variant);
    this.#variants.set(variant, models);
    return models;
  }

  /** Makes room for `count` more slots in every store. Throws if that would exceed the limit. */
  reserve(count: number): void {
    this.transforms.reserve(count);
    const { capacity } = this.transforms;
    if (capacity === this.culler.parts.length) return;
    this.culler.reserve(capacity);
    this.instanceState.reserve(capacity);
  }

  /**
   * Allocates a slot with no handle under one of a mesh's slots, with the same instance state. Call `reserve` first.
   */
  addInnerSlot(parent: number): number {
    const slot = this.transforms.allocate();
    this.transforms.setParent(slot, parent);
    this.instanceState.copy(parent, slot);
    return slot;
  }

  /** Returns a mesh's slots: `root`, and the inner slots below it. */
  slotsOf(root: number): number[] {
    const { transforms } = this;
    return transforms.subtree(root, (slot) => !transforms.handles[slot]);
  }

  /** Shows a model at `root`. Each node gets a slot. A slot draws one part, so each further part gets a slot too. */
  show({ model, parts, singlePart }: GpuModel, root: number): void {
    if (singlePart) return this.#showPart(root, singlePart);
    const slots: number[] = [];
    for (const node of model.nodes) {
      const slot = this.addInnerSlot(node.parent < 0 ? root : slots[node.parent]);
      slots.push(slot);
      this.transforms.setPose(slot, node);
      node.parts.forEach((part, i) =>
        this.#showPart(i === 0 ? slot : this.addInnerSlot(slot), parts.get(part) as number),
      );
    }
  }

  /** Undoes `show`. */
  clear(root: number): void {
    this.culler.remove(root);
    if (this.transforms.firstChildren[root] === NONE) return;
    for (const slot of this.slotsOf(root).slice(1).reverse()) {
      this.culler.remove(slot);
      this.instanceState.clear(slot);
      this.transforms.free(slot);
    }
  }

  /** Prepares a frame, with the world interpolated to `lag` ticks (0 to 1) before the latest tick. */
  update(lag: number, seconds: number, scheduler: JobScheduler): void {
    this.scheduler = scheduler;
    this.seconds = seconds;
    if (this.beforeUpdate.size > 0) for (const prepare of this.beforeUpdate) prepare();
    this.#variants.forEach(sweep);
    this.matrices.update(lag, scheduler);
    this.batches.refresh(this.culler.wakePart);
    this.culler.refresh();
    const composition = this.composer?.compose();
    if (composition !== this.config.requested.composition)
      this.config.requested = { ...this.config.requested, composition };
  }

  /** Uploads the changed rows of the data tables, and adds the tables to a view's inputs. Returns their version. */
  syncTables(inputs: ShaderInputs): number {
    const { instanceState, batches } = this;
    const matrixTable = this.#matrixTable;
    matrixTable.data = this.matrices.matrices;
    matrixTable.dirtyRows = this.matrices.dirtyRows;
    inputs.uMatrices = matrixTable.sync();
    inputs.uInstanceState = instanceState.table.sync();
    inputs.uRecords = instanceState.records.sync();
    inputs.uMaterials = batches.materials.table.sync();
    const recordsVersion = instanceState.records.version + batches.materials.table.version;
    return matrixTable.version + instanceState.table.version + recordsVersion;
  }

  release(): void {
    this.config.releaseRemoved();
    for (const models of this.#variants.values()) models.release();
    this.batches.materials.table.release();
    this.instanceState.release();
    disposeAll(this.disposers);
    this.#matrixTable.release();
  }

  #showPart(slot: number, part: number): void {
    this.culler.add(slot, part);
    this.instanceState.set(slot, MATERIAL, this.batches.partMaterials[part]);
  }
}
