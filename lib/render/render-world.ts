import { INLINE_SCHEDULER } from '../core/job-scheduler.js';
import type { JobScheduler } from '../core/job-scheduler.js';
import type { Rgba } from '../core/math/color.js';
import type { ModelsManager } from '../resources/models-manager.js';
import type { Chunk } from '../resources/shader-chunk.js';
import { NONE, SLOTS_PER_ROW, TransformStore } from './transforms/transform-store.js';
import { WorldMatrices } from './transforms/world-matrices.js';
import { Batches } from './batching/batches.js';
import { Culler } from './culling/culler.js';
import { DataTable } from './buffers/data-table.js';
import type { Inputs } from './batching/draw-calls.js';
import { disposeAll } from './gpu-cache.js';
import type { GpuCache, Disposers } from './gpu-cache.js';
import { InstanceStateTable, MATERIAL } from './buffers/instance-state-table.js';
import type { PassProgramKey, VertexVariant } from './programs/mesh-program.js';
import { Programs } from './programs/programs.js';
import { RenderConfigSwitch } from './programs/render-config.js';
import type { Composition } from './programs/render-config.js';
import { ResidentModels } from './resident-models.js';
import type { GpuModel } from './resident-models.js';
import type { DirectionalLightData, View } from './view.js';

/** Something that does its own culling, and adds itself to each view's list. */
export interface Drawable {
  readonly slot: number;
  collect(view: View): void;
}

/** Something that has a part in every camera's picture, such as shadows or a sky. */
export interface RenderFeature {
  /** Goes into every mesh's program. */
  readonly chunk?: Chunk;
  /** Set for the one that sorts lamps into cells. */
  readonly sortsLamps?: boolean;
  /** Whether it lights the scene. */
  readonly shines?: boolean;
  /** Runs before any of the picture is drawn, outside a pass. It fills in the view's inputs. */
  prepare?(view: View): void;
  /** Draws behind the opaque meshes, after them. */
  drawBehind?(view: View): void;
}

const PLAIN: VertexVariant = {};

const sweep = (models: ResidentModels): void => models.sweep();
const fillsCanvas = ({ lens }: View): boolean => !lens.viewport && !lens.output;

/** All that one scene draws, as stores indexed by slot. */
export class RenderWorld {
  readonly transforms = new TransformStore();
  readonly matrices = new WorldMatrices(this.transforms);
  readonly cache: GpuCache;
  readonly programs = new Programs(this);
  readonly batches: Batches;
  readonly looks: InstanceStateTable;
  readonly culler: Culler;
  /** For plain meshes. */
  readonly models: ResidentModels;
  readonly drawables = new Set<Drawable>();
  /** The meshes that may be showing something other than their model, and so are not found by the index's boxes. */
  readonly standIns = new Set<number>();
  /** One for each camera. */
  readonly views: View[] = [];
  /** The one with shadows is the first. */
  readonly suns: DirectionalLightData[] = [];
  readonly config: RenderConfigSwitch;
  /** Gives the pipeline and the effects to draw with, in place of one forward pass. It is asked once a frame. */
  composer: { compose(): Composition } | undefined;
  /** Given back when the scene has gone. */
  readonly holdings: Disposers = [];
  /** Called at the start of each `update`. They may move and make nodes. */
  readonly preparers = new Set<() => void>();

  // Of the frame being drawn.
  crew = INLINE_SCHEDULER;
  /** On the scene's clock. */
  seconds = 0;
  ambient: Readonly<Rgba> = [0, 0, 0, 1];

  readonly #names: ModelsManager;
  readonly #variants = new Map<VertexVariant, ResidentModels>();
  readonly #shadings = new Map<string, PassProgramKey>();
  readonly #matrixTable: DataTable;

  constructor(cache: GpuCache, models: ModelsManager) {
    this.cache = cache;
    this.config = new RenderConfigSwitch(cache.linking);
    this.#names = models;
    this.batches = new Batches(cache, this.programs);
    this.looks = new InstanceStateTable(cache.device, this.transforms);
    this.culler = new Culler(this.matrices, this.batches, this.looks);
    this.models = this.modelsFor(PLAIN);
    this.#matrixTable = new DataTable(cache.device, Float32Array, SLOTS_PER_ROW * 3);
  }

  /** Those that the scene has now. A frame draws with those of `config.current`. */
  get features(): readonly RenderFeature[] {
    return this.config.requested.features;
  }

  get hasMeshes(): boolean {
    return this.culler.size + this.drawables.size > 0;
  }

  /** Whether any mesh would be black with no light. */
  get needsLight(): boolean {
    return [...this.#variants.values()].some((models) => models.needingLight > 0);
  }

  /** The view that fills the canvas: the first with no viewport or target of its own. */
  get main(): View | undefined {
    return this.views.find(fillsCanvas);
  }

  /** Whether a view is drawn. */
  draws(view: View): boolean {
    const { slot, viewport, output } = view.lens;
    if (!viewport && !output) return view === this.main;
    return !this.looks.isHidden(slot, true) && (!output || output.target !== undefined);
  }

  /** Adds a feature, or takes it away. */
  setFeature(feature: RenderFeature, on: boolean): void {
    if (this.features.includes(feature) === on) return;
    const features = on ? [...this.features, feature] : this.features.filter((other) => other !== feature);
    const chunks = features.flatMap(({ chunk }) => chunk ?? []);
    const lamps = features.some(({ sortsLamps }) => sortsLamps);
    const key = this.cache.keyOf(chunks) + lamps;
    const shading = this.#shadings.get(key) ?? { chunks, lamps };
    this.#shadings.set(key, shading);
    this.config.requested = { ...this.config.requested, features, shading };
  }

  /** Readies the programs of every model that has a name, so that the first mesh of one links nothing. */
  warm(): void {
    for (const name of this.#names.names()) {
      const model = this.#names.get(name);
      for (const part of model.parts) this.programs.add(part, PLAIN);
      model.prelink?.(this.programs);
    }
  }

  modelsFor(variant: VertexVariant): ResidentModels {
    const models = this.#variants.get(variant) ?? new ResidentModels(this.batches, this.#names, variant);
    this.#variants.set(variant, models);
    return models;
  }

  /** Makes room for `count` more slots in every store, or refuses at once. */
  reserve(count: number): void {
    this.transforms.reserve(count);
    const { capacity } = this.transforms;
    if (capacity === this.culler.parts.length) return;
    this.culler.reserve(capacity);
    this.looks.reserve(capacity);
  }

  /** A slot with no handle, below one of a mesh's, and with its looks. There must be room for it. */
  addInner(parent: number): number {
    const slot = this.transforms.allocate();
    this.transforms.setParent(slot, parent);
    this.looks.copy(parent, slot);
    return slot;
  }

  /** A mesh's slots: `root`, and the inner ones below it. */
  slotsOf(root: number): number[] {
    const { transforms } = this;
    return transforms.subtree(root, (slot) => !transforms.handles[slot]);
  }

  /** Draws a model at `root`. Each of its nodes gets a slot, and since a slot shows one part, so does each further part. */
  show({ model, parts, solePart }: GpuModel, root: number): void {
    if (solePart) return this.#showPart(root, solePart);
    const slots: number[] = [];
    for (const node of model.nodes) {
      const slot = this.addInner(node.parent < 0 ? root : slots[node.parent]);
      slots.push(slot);
      this.transforms.setPose(slot, node);
      node.parts.forEach((part, i) => this.#showPart(i === 0 ? slot : this.addInner(slot), parts.get(part) as number));
    }
  }

  /** Undoes `show`. */
  clear(root: number): void {
    this.culler.remove(root);
    if (this.transforms.firstChildren[root] === NONE) return;
    for (const slot of this.slotsOf(root).slice(1).reverse()) {
      this.culler.remove(slot);
      this.looks.clear(slot);
      this.transforms.free(slot);
    }
  }

  /** Poses the world as it was `back` ticks (0 to 1) before the latest. */
  update(back: number, seconds: number, crew: JobScheduler): void {
    this.crew = crew;
    this.seconds = seconds;
    if (this.preparers.size > 0) for (const prepare of this.preparers) prepare();
    this.#variants.forEach(sweep);
    this.matrices.update(back, crew);
    this.batches.refresh(this.culler.wakePart);
    this.culler.refresh();
    const composition = this.composer?.compose();
    if (composition !== this.config.requested.composition)
      this.config.requested = { ...this.config.requested, composition };
  }

  /** Uploads what has changed, and puts the tables among a view's inputs. */
  syncTables(inputs: Inputs): void {
    const matrixTable = this.#matrixTable;
    matrixTable.data = this.matrices.matrices;
    matrixTable.dirtyRows = this.matrices.dirtyRows;
    inputs.uMatrices = matrixTable.sync();
    inputs.uLooks = this.looks.table.sync();
    inputs.uRecords = this.looks.records.sync();
    inputs.uMaterials = this.batches.materials.table.sync();
  }

  release(): void {
    this.config.releaseRemoved();
    for (const models of this.#variants.values()) models.release();
    this.batches.materials.table.release();
    this.looks.release();
    disposeAll(this.holdings);
    this.#matrixTable.release();
  }

  #showPart(slot: number, part: number): void {
    this.culler.add(slot, part);
    this.looks.set(slot, MATERIAL, this.batches.partMaterials[part]);
  }
}
