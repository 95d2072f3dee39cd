import { badArgument, ProsceniumError } from '../../core/errors.js';
import { memoize } from '../../core/memoize.js';
import type { RenderTarget } from '../../scene/render-target.js';
import { SpriteSheet } from '../../scene/sprite-sheet.js';
import { SOURCE_OPTIONS } from '../../engine/component.js';
import type { ModelAnimation } from '../../formats/model-data.js';
import { isPlain } from '../../formats/stored/stored-values.js';
import { DeformableModel } from '../../resources/deformable-model.js';
import type { RiggedNode, RiggedPart } from '../../resources/deformable-model.js';
import type { GeometryOptions } from '../../resources/geometry.js';
import type { Material, MaterialExtension } from '../../resources/material.js';
import type { Model } from '../../resources/model.js';
import { Texture } from '../../resources/texture.js';
import type { Bitmap } from '../../platform/bitmap.js';
import { pixelsOf } from '../../platform/browser/browser-images.js';
import { pickDefined } from '../../core/pick-defined.js';
import type { Owner } from '../../engine/owner.js';
import type { PackedOptions, SceneFileWriter } from '../../engine/protocols/scene-file.js';
import type { ImageRecord, ModelRecord, SceneDocument } from './document.js';

// prettier-ignore
const MATERIAL_OPTIONS = [
  'name', 'color', 'roughness', 'metallic', 'opacity', 'emissive', 'emissiveIntensity', 'unlit', 'doubleSided',
  'castShadows', 'alphaMode', 'alphaCutoff', 'normalScale', 'occlusionStrength',
] as const;
const GEOMETRY_ARRAYS = ['topology', 'positions', 'normals', 'tangents', 'uvs', 'uvs1', 'colors', 'indices'] as const;

type ResourceLists = Omit<SceneDocument, 'background' | 'ambient' | 'things'>;

/** Collects the resources of a scene file as its objects are written. */
export class Writer implements SceneFileWriter {
  readonly lists: ResourceLists = {
    files: [],
    images: [],
    textures: [],
    materials: [],
    geometries: [],
    parts: [],
    models: [],
    clips: [],
  };
  /** The object that is being written. */
  current: Owner | undefined;
  readonly #indices: ReadonlyMap<unknown, number>;
  readonly #geometries = new Map<object, number>();
  readonly #clips = new Map<object, number>();
  readonly #names: ReadonlyMap<Model, string>;
  readonly #targets: readonly RenderTarget[];

  /** `objects` are those that the file will hold, in order. */
  constructor(objects: readonly Owner[], names: ReadonlyMap<Model, string>, targets: readonly RenderTarget[]) {
    this.#indices = new Map(objects.map((object, index) => [object, index]));
    this.#names = names;
    this.#targets = targets;
  }

  readonly indexOf = (object: Owner): number => {
    const index = this.find(object);
    if (index !== undefined && index < this.find(this.current)!) return index;
    const reference = `This ${this.current?.constructor.name} refers to a ${object?.constructor.name}`;
    const problem =
      index === undefined
        ? 'that is not in the scene file. Refer only to exported objects whose owners have no sceneFile serializer.'
        : 'that the scene file creates after it. Refer only to nodes, bodies and objects that were created earlier.';
    throw new ProsceniumError('bad-argument', `${reference} ${problem}`);
  };

  find(object: unknown): number | undefined {
    return this.#indices.get(object);
  }

  readonly texture = memoize((texture: Texture): number => {
    const sampling = pickDefined(texture, ['wrapU', 'wrapV', 'filter', 'mipmaps']);
    return this.lists.textures.push({ image: this.#image(texture.image), ...sampling }) - 1;
  });

  readonly model = memoize(
    (model: Model): number =>
      this.lists.models.push({
        name: this.#names.get(model),
        ...(!model.autoLod && { autoLod: false }),
        ...this.#describeModel(model),
      }) - 1,
  );

  clip(key: object, describe: () => object): number {
    if (!this.#clips.has(key)) this.#clips.set(key, this.lists.clips.push(describe()) - 1);
    return this.#clips.get(key)!;
  }

  geometry(key: object, arrays: GeometryOptions): number {
    if (!this.#geometries.has(key)) this.#geometries.set(key, this.lists.geometries.push(arrays) - 1);
    return this.#geometries.get(key)!;
  }

  pack(options: object): PackedOptions {
    const convert = (value: unknown): unknown => {
      if (value instanceof Texture) return { $texture: this.texture(value) };
      if (Array.isArray(value)) return value.map(convert);
      return isPlain(value) ? this.pack(value) : value;
    };
    const kept = Object.entries(options).filter(([, value]) => value !== undefined && typeof value !== 'function');
    return Object.fromEntries(kept.map(([name, value]) => [name, convert(value)]));
  }

  readonly #file = memoize((bytes: Uint8Array): number => this.lists.files.push(bytes) - 1);

  readonly #image = memoize((image: Bitmap): number => this.lists.images.push(this.#describeImage(image)) - 1);

  readonly #material = memoize((material: Material): number => {
    const options = this.pack({ ...pickDefined(material, MATERIAL_OPTIONS), ...material.maps });
    const extensions = material.extensions.map((each) => this.#describeExtension(each));
    return this.lists.materials.push({ options, extensions, properties: material.properties }) - 1;
  });

  readonly #part = memoize((part: RiggedPart): number => {
    const appearance = {
      geometry: this.geometry(part.geometry, {
        ...pickDefined(part.geometry, GEOMETRY_ARRAYS),
        ...(part.geometry.isImported && { imported: true }),
      }),
      material: this.#material(part.material),
      renderer: part.renderer?.name,
    };
    return (
      this.lists.parts.push({
        ...appearance,
        ...pickDefined(part, ['attributes', 'margin', 'joints', 'weights', 'targets']),
      }) - 1
    );
  });

  /** An image that was decoded from a file is stored as that file, which is small and suits every GPU. */
  #describeImage(image: Bitmap): ImageRecord {
    const { width, height, origin, encoding, levels, closed } = image;
    const target = this.#targets.find(({ texture }) => texture.image === image);
    if (target) return { width, height, isTarget: true, antialias: target[SOURCE_OPTIONS].antialias ?? false };
    if (origin) return { file: this.#file(origin.bytes), face: origin.face };
    if (closed) throw new ProsceniumError('destroyed', 'A texture in the scene has an image that has been released.');
    if (encoding) return { width, height, encoding, levels };
    const read = pixelsOf(image);
    if (read) return read;
    throw badArgument('An image to export', 'an image that has pixels or was loaded from a file', image);
  }

  /** A map's sampler is named after the extension and then the map, so the map's name is what follows the prefix. */
  #describeExtension(extension: MaterialExtension): { name: string; options: PackedOptions } {
    const { name, ...params } = extension;
    const maps = Object.entries(extension.parts.maps).map(([sampler, map]) => [
      sampler.slice(name.length).replace(/./, (first) => first.toLowerCase()),
      map,
    ]);
    return { name, options: this.pack({ ...params, ...(Object.fromEntries(maps) as object) }) };
  }

  #describeModel(model: Model): ModelRecord {
    if (model instanceof SpriteSheet) {
      const { color, opacity, alphaCutoff, maps } = model.material;
      return {
        sheet: this.pack({ ...model[SOURCE_OPTIONS], color, opacity, alphaCutoff }),
        texture: this.texture(maps.colorMap!.texture),
      };
    }
    const isRigged = model instanceof DeformableModel;
    const nodes = (model.nodes as readonly RiggedNode[]).map((node) => ({
      ...pickDefined(node, ['name', 'parent', 'position', 'rotation', 'scale']),
      ...(isRigged && pickDefined(node, ['skin', 'weights'])),
      parts: node.parts.map(this.#part),
    }));
    if (!isRigged) return { nodes };
    const { animations = [] } = model as { animations?: readonly ModelAnimation[] };
    return {
      nodes,
      // A joint that is in another of the file's scenes is -1, and then no node uses that skin.
      skins: model.skins.map((skin) => ({ ...skin, joints: skin.joints.map((joint) => Math.max(joint, 0)) })),
      animations: animations.map((animation) => pickDefined(animation, ['name', 'duration', 'tracks'])),
    };
  }
}
