import { readModelAnimation } from '../../features/animation/scene-file.js';
import { elementAt } from '../../engine/protocols/scene-file.js';
import type { PackedOptions, SceneFileReader, SceneFileType } from '../../engine/protocols/scene-file.js';
import type { ClassOf } from '../../core/class-of.js';
import { lookUp } from '../../core/look-up.js';
import { memoize } from '../../core/memoize.js';
import { RenderTarget } from '../../scene/render-target.js';
import { SpriteSheet } from '../../scene/sprite-sheet.js';
import { assetsOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { badFile } from '../../formats/file-errors.js';
import { isPlain } from '../../formats/stored/stored-values.js';
import type { BatchRenderer } from '../../resources/batch-renderer.js';
import { enableReducedDetail } from '../../features/loading/reduced-detail.js';
import type { AssetJob } from '../../resources/assets/asset-job.js';
import { Geometry } from '../../resources/geometry.js';
import { Material } from '../../resources/material.js';
import type { MaterialExtension } from '../../resources/material.js';
import { Model } from '../../resources/model.js';
import { RiggedModel } from '../../resources/rigged-model.js';
import { Texture } from '../../resources/texture.js';
import type { Bitmap } from '../../platform/bitmap.js';
import type { ModelRecord, SceneDocument } from './document.js';

/** A scene file that has been read, with the code that it refers to by name. */
export interface SceneSource {
  readonly document: SceneDocument;
  /** The asset job that holds the file. */
  readonly job: AssetJob;
  /** The file's name, for errors. */
  readonly title: string;
  /** The decoded images of each embedded file: one, or a cube map's six. */
  readonly faces: readonly Bitmap[][];
  readonly types: Readonly<Record<string, SceneFileType>>;
  readonly renderers: Readonly<Record<string, BatchRenderer>>;
  readonly extensions: Readonly<Record<string, (options: never) => MaterialExtension>>;
}

/** Creates each resource of a scene file once, through its public constructor, which validates it. */
export class Reader implements SceneFileReader {
  readonly owner: Owner;
  /** The objects that have been created so far. */
  readonly objects: Owner[] = [];
  readonly #clips = new Map<number, unknown>();
  readonly #targets = new Map<number, RenderTarget>();
  readonly #source: SceneSource;
  readonly #document: SceneDocument;

  constructor(owner: Owner, source: SceneSource) {
    this.owner = owner;
    this.#source = source;
    this.#document = source.document;
  }

  readonly texture = memoize((index: number): Texture => {
    const { image, ...sampling } = elementAt('a texture', this.#document.textures, index);
    const record = elementAt('an image', this.#document.images, image);
    if ('file' in record)
      return new Texture(
        elementAt('a face', elementAt('a file', this.#source.faces, record.file), record.face),
        sampling,
      );
    if (!('isTarget' in record)) return new Texture(record, sampling);
    const { isTarget, ...size } = record;
    if (!this.#targets.has(image)) this.#targets.set(image, new RenderTarget(this.owner, { ...size, ...sampling }));
    return this.#targets.get(image)!.texture;
  });

  readonly model = memoize((index: number): Model => {
    const record = elementAt('a model', this.#document.models, index);
    const model = Object.assign(this.#createModel(record), { autoLod: record.autoLod !== false });
    enableReducedDetail(this.#source.job, [model]);
    return model;
  });

  readonly geometry = memoize((index: number): Geometry => {
    const { imported, ...arrays } = elementAt('a geometry', this.#document.geometries, index);
    const geometry = new Geometry({ ...arrays, parsed: false });
    if (imported) geometry.markImported();
    return geometry;
  });

  clip<Clip>(index: number, create: (record: never) => Clip): Clip {
    if (!this.#clips.has(index))
      this.#clips.set(index, create(elementAt('a clip', this.#document.clips, index) as never));
    return this.#clips.get(index) as Clip;
  }

  renderTarget(texture: number): RenderTarget | undefined {
    // Creating a render target's texture creates the target.
    this.texture(texture);
    return this.#targets.get(this.#document.textures[texture].image);
  }

  objectAt<T>(Class: ClassOf<T>, index: number): T {
    const object = elementAt('an object', this.objects, index);
    if (object instanceof Class) return object;
    throw badFile(`Object ${index} is a ${object.constructor.name}, where a ${Class.name} is needed.`);
  }

  unpack<Options = PackedOptions>(packed: PackedOptions | undefined): Options {
    const convert = (value: unknown): unknown => {
      if (Array.isArray(value)) return value.map(convert);
      if (!isPlain(value)) return value;
      return '$texture' in value ? this.texture(value.$texture as number) : this.unpack(value);
    };
    return Object.fromEntries(Object.entries(packed ?? {}).map(([name, value]) => [name, convert(value)])) as Options;
  }

  withModelNames<T>(indices: readonly number[], create: (names: string[]) => T): T {
    const { models } = assetsOf(this.owner);
    const names = indices.map((index) => `model ${index} of ${this.#source.title}`);
    try {
      indices.forEach((index, i) => models.add(names[i], this.model(index)));
      return create(names);
    } finally {
      for (const name of names) models.delete(name);
    }
  }

  readonly #material = memoize((index: number): Material => {
    const { options, properties, extensions } = elementAt('a material', this.#document.materials, index);
    const layers = extensions.map(({ name, options }) =>
      lookUp('material extension', this.#source.extensions, name)(this.unpack<never>(options)),
    );
    return new Material({ ...this.unpack(options), properties, extensions: layers });
  });

  readonly #part = memoize((index: number) => {
    const { geometry, material, renderer, ...rest } = elementAt('a part', this.#document.parts, index);
    const appearance = { geometry: this.geometry(geometry), material: this.#material(material) };
    return {
      ...rest,
      ...appearance,
      renderer: renderer === undefined ? undefined : lookUp('renderer', this.#source.renderers, renderer),
    };
  });

  #createModel(record: ModelRecord): Model {
    if ('sheet' in record) return new SpriteSheet(this.texture(record.texture), this.unpack(record.sheet));
    const nodes = record.nodes.map((node) => ({ ...node, parts: node.parts.map(this.#part) }));
    if (!record.skins) return new Model(nodes);
    const animations = (record.animations ?? []).map((animation) => readModelAnimation(animation, nodes.length));
    return Object.assign(new RiggedModel(nodes, record.skins), { animations });
  }
}
