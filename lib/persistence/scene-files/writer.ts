import type { Clip } from '../../features/animation/clip.js';
import { badArgument, ProsceniumError } from '../../core/errors.js';
import { once } from '../../core/once.js';
import type { RenderTarget } from '../../scene/render-target.js';
import { SpriteSheet } from '../../scene/sprite-sheet.js';
import { SOURCE_OPTIONS } from '../../engine/component.js';
import type { ModelAnimation } from '../../formats/model-data.js';
import { isPlain } from '../../formats/stored/stored-values.js';
import { Deformable } from '../../resources/deformable.js';
import type { RiggedNode, RiggedPart } from '../../resources/deformable.js';
import type { GeometryOptions } from '../../resources/geometry.js';
import type { Material, MaterialExtension } from '../../resources/material.js';
import type { Model } from '../../resources/model.js';
import { Texture } from '../../resources/texture.js';
import type { Bitmap } from '../../platform/bitmap.js';
import { pixelsOf } from '../../platform/browser/browser-images.js';
import { pick } from './document.js';
import type { ImageRecord, ModelRecord, Packed, SceneDocument } from './document.js';

// prettier-ignore
const SURFACE = [
  'name', 'color', 'roughness', 'metallic', 'opacity', 'emissive', 'emissiveIntensity', 'unlit', 'doubleSided',
  'castShadows', 'alphaMode', 'alphaCutoff', 'normalScale', 'occlusionStrength',
] as const;
const ARRAYS = ['topology', 'positions', 'normals', 'tangents', 'uvs', 'uvs1', 'colors', 'indices'] as const;

export type Lists = Omit<SceneDocument, 'background' | 'ambient'>;

/** Puts each resource in its list once, however many share it, and gives its index. */
export class Writer {
  readonly lists: Lists = {
    files: [],
    images: [],
    textures: [],
    materials: [],
    geometries: [],
    parts: [],
    models: [],
    clips: [],
    things: [],
  };
  /** The index of each component that is being written. */
  readonly things = new Map<unknown, number>();
  readonly #geometries = new Map<object, number>();
  readonly #names: ReadonlyMap<Model, string>;
  readonly #targets: readonly RenderTarget[];

  constructor(names: ReadonlyMap<Model, string>, targets: readonly RenderTarget[]) {
    this.#names = names;
    this.#targets = targets;
  }

  readonly texture = once((texture: Texture): number => {
    const sampling = pick(texture, ['wrapU', 'wrapV', 'filter', 'mipmaps']);
    return this.lists.textures.push({ image: this.#image(texture.image), ...sampling }) - 1;
  });

  readonly model = once(
    (model: Model): number => this.lists.models.push({ name: this.#names.get(model), ...this.#describe(model) }) - 1,
  );

  readonly clip = once(({ name, duration, tracks }: Clip): number => {
    const keys = tracks.map((track) => pick(track, ['target', 'property', 'interpolation', 'times', 'values']));
    return this.lists.clips.push({ name, duration, tracks: keys }) - 1;
  });

  /** A geometry's, or a collision shape's. */
  arrays(holder: object, arrays: GeometryOptions): number {
    if (!this.#geometries.has(holder)) this.#geometries.set(holder, this.lists.geometries.push(arrays) - 1);
    return this.#geometries.get(holder)!;
  }

  /** Options as plain data. Functions are left out. */
  pack(options: object): Packed {
    const convert = (value: unknown): unknown =>
      value instanceof Texture
        ? { $texture: this.texture(value) }
        : Array.isArray(value)
          ? value.map(convert)
          : isPlain(value)
            ? this.pack(value)
            : value;
    const kept = Object.entries(options).filter(([, value]) => value !== undefined && typeof value !== 'function');
    return Object.fromEntries(kept.map(([name, value]) => [name, convert(value)]));
  }

  readonly #file = once((bytes: Uint8Array): number => this.lists.files.push(bytes) - 1);

  readonly #image = once((image: Bitmap): number => this.lists.images.push(this.#picture(image)) - 1);

  readonly #material = once((material: Material): number => {
    const options = this.pack({ ...pick(material, SURFACE), ...material.maps });
    const extensions = material.extensions.map((each) => this.#extension(each));
    return this.lists.materials.push({ options, extensions, properties: material.properties }) - 1;
  });

  readonly #part = once((part: RiggedPart): number => {
    const shown = {
      geometry: this.arrays(part.geometry, pick(part.geometry, ARRAYS)),
      material: this.#material(part.material),
      renderer: part.renderer?.name,
    };
    return (
      this.lists.parts.push({ ...shown, ...pick(part, ['attributes', 'margin', 'joints', 'weights', 'targets']) }) - 1
    );
  });

  /** An image goes in as the file that it came from, if it did, which is small and suits every GPU. */
  #picture(image: Bitmap): ImageRecord {
    const { width, height, origin, encoding, levels, closed } = image;
    const target = this.#targets.find(({ texture }) => texture.image === image);
    if (target) return { width, height, isTarget: true, antialias: target[SOURCE_OPTIONS].antialias ?? false };
    if (origin) return { file: this.#file(origin.bytes), face: origin.face };
    if (closed) throw new ProsceniumError('destroyed', 'A texture in the scene has an image that has been let go.');
    if (encoding) return { width, height, encoding, levels };
    const read = pixelsOf(image);
    if (read) return read;
    throw badArgument('An image to export', 'one that has pixels, or came from a file', image);
  }

  /** The name of a map's sampler is the extension's and then the map's own. */
  #extension(extension: MaterialExtension): { name: string; options: Packed } {
    const { name, ...params } = extension;
    const maps = Object.entries(extension.parts.maps).map(([sampler, map]) => [
      sampler.slice(name.length).replace(/./, (first) => first.toLowerCase()),
      map,
    ]);
    return { name, options: this.pack({ ...params, ...(Object.fromEntries(maps) as object) }) };
  }

  #describe(model: Model): ModelRecord {
    if (model instanceof SpriteSheet) {
      const { color, opacity, alphaCutoff, maps } = model.material;
      return {
        sheet: this.pack({ ...model[SOURCE_OPTIONS], color, opacity, alphaCutoff }),
        texture: this.texture(maps.colorMap!.texture),
      };
    }
    const isRigged = model instanceof Deformable;
    const nodes = (model.nodes as readonly RiggedNode[]).map((node) => ({
      ...pick(node, ['name', 'parent', 'position', 'rotation', 'scale']),
      ...(isRigged && pick(node, ['skin', 'weights'])),
      parts: node.parts.map(this.#part),
    }));
    if (!isRigged) return { nodes };
    const { animations = [] } = model as { animations?: readonly ModelAnimation[] };
    return {
      nodes,
      // A joint that is in another of the file's scenes is -1, and then no node uses that skin.
      skins: model.skins.map((skin) => ({ ...skin, joints: skin.joints.map((joint) => Math.max(joint, 0)) })),
      animations: animations.map((animation) => pick(animation, ['name', 'duration', 'tracks'])),
    };
  }
}
