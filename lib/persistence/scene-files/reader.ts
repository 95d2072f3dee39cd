import { Clip } from '../../features/animation/clip.js';
import { integer } from '../../core/checks.js';
import { lookUp } from '../../core/look-up.js';
import { once } from '../../core/once.js';
import { RenderTarget } from '../../scene/render-target.js';
import { SpriteSheet } from '../../scene/sprite-sheet.js';
import { assetsOf } from '../../engine/owner.js';
import type { Owner } from '../../engine/owner.js';
import { badFile } from '../../formats/file-errors.js';
import { isPlain } from '../../formats/stored/stored-values.js';
import type { BatchRenderer } from '../../resources/batch-renderer.js';
import { Geometry } from '../../resources/geometry.js';
import { Material } from '../../resources/material.js';
import type { MaterialExtension } from '../../resources/material.js';
import { Model } from '../../resources/model.js';
import { RiggedModel } from '../../resources/rigged-model.js';
import { Texture } from '../../resources/texture.js';
import type { Bitmap } from '../../platform/bitmap.js';
import type { ModelRecord, Packed, SceneDocument } from './document.js';

/** A file that has been read, with the code that it names. */
export interface SceneSource {
  readonly document: SceneDocument;
  /** For errors. */
  readonly title: string;
  /** The faces of each of its files. */
  readonly faces: readonly Bitmap[][];
  readonly renderers: Readonly<Record<string, BatchRenderer>>;
  readonly extensions: Readonly<Record<string, (options: never) => MaterialExtension>>;
}

export const entry = <T>(what: string, list: readonly T[], index: number): T =>
  list[integer(`The index of ${what}`, index, 0, list.length - 1)];

/** Makes each resource once, through its own constructor, which checks it. */
export class Reader {
  readonly owner: Owner;
  readonly things: Owner[] = [];
  readonly #targets = new Map<number, RenderTarget>();
  readonly #source: SceneSource;
  readonly #document: SceneDocument;

  constructor(owner: Owner, source: SceneSource) {
    this.owner = owner;
    this.#source = source;
    this.#document = source.document;
  }

  readonly texture = once((index: number): Texture => {
    const { image, ...sampling } = entry('a texture', this.#document.textures, index);
    const record = entry('an image', this.#document.images, image);
    if ('file' in record)
      return new Texture(entry('a face', entry('a file', this.#source.faces, record.file), record.face), sampling);
    if (!('isTarget' in record)) return new Texture(record, sampling);
    if (!this.#targets.has(image)) this.#targets.set(image, new RenderTarget(this.owner, { ...record, ...sampling }));
    return this.#targets.get(image)!.texture;
  });

  readonly model = once((index: number): Model => this.#build(entry('a model', this.#document.models, index)));

  readonly clip = once(
    (index: number): Clip => new Clip({ ...entry('a clip', this.#document.clips, index), parsed: false }),
  );

  readonly geometry = once(
    (index: number) => new Geometry({ ...entry('a geometry', this.#document.geometries, index), parsed: false }),
  );

  targetOf(texture: number): RenderTarget | undefined {
    return (this.texture(texture), this.#targets.get(this.#document.textures[texture].image));
  }

  thing<T>(Class: abstract new (...parameters: never) => T, index: number): T {
    const thing = entry('a thing', this.things, index);
    if (thing instanceof Class) return thing;
    throw badFile(`Thing ${index} is a ${thing.constructor.name}, where a ${Class.name} is needed.`);
  }

  /** Options as a constructor takes them. Their type is taken on trust, since that constructor checks them. */
  unpack<Options = Packed>(packed: Packed | undefined): Options {
    const convert = (value: unknown): unknown =>
      Array.isArray(value)
        ? value.map(convert)
        : !isPlain(value)
          ? value
          : '$texture' in value
            ? this.texture(value.$texture as number)
            : this.unpack(value);
    return Object.fromEntries(Object.entries(packed ?? {}).map(([name, value]) => [name, convert(value)])) as Options;
  }

  /** Lends models names, for a constructor that takes only those. */
  withNames<T>(indices: readonly number[], make: (names: string[]) => T): T {
    const { models } = assetsOf(this.owner);
    const names = indices.map((index) => `model ${index} of ${this.#source.title}`);
    try {
      indices.forEach((index, i) => models.add(names[i], this.model(index)));
      return make(names);
    } finally {
      for (const name of names) models.delete(name);
    }
  }

  readonly #material = once((index: number): Material => {
    const { options, properties, extensions } = entry('a material', this.#document.materials, index);
    const layers = extensions.map(({ name, options }) =>
      lookUp('material extension', this.#source.extensions, name)(this.unpack<never>(options)),
    );
    return new Material({ ...this.unpack(options), properties, extensions: layers });
  });

  readonly #part = once((index: number) => {
    const { geometry, material, renderer, ...rest } = entry('a part', this.#document.parts, index);
    const shown = { geometry: this.geometry(geometry), material: this.#material(material) };
    return {
      ...rest,
      ...shown,
      renderer: renderer === undefined ? undefined : lookUp('renderer', this.#source.renderers, renderer),
    };
  });

  #build(record: ModelRecord): Model {
    if ('sheet' in record) return new SpriteSheet(this.texture(record.texture), this.unpack(record.sheet));
    const nodes = record.nodes.map((node) => ({ ...node, parts: node.parts.map(this.#part) }));
    if (!record.skins) return new Model(nodes);
    const animations = (record.animations ?? []).map(({ name, duration, tracks }) => {
      const clip = new Clip({ name, duration, tracks });
      const checked = clip.tracks.map((track, i) => ({
        ...track,
        node: integer("A track's node", tracks[i].node, 0, nodes.length - 1),
      }));
      return { name: clip.name, duration: clip.duration, tracks: checked };
    });
    return Object.assign(new RiggedModel(nodes, record.skins), { animations });
  }
}
