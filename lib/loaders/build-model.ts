import { once } from '../base/once.js';
import type { GeometryData, MaterialData, NodeData, PartData, Resource, TextureData } from '../formats/model-data.js';
import { Geometry } from '../models/geometry.js';
import { Material } from '../models/material.js';
import { Model } from '../models/model.js';
import { Texture } from '../models/texture.js';
import type { Bitmap } from '../platform/bitmap.js';

/** Turns a parser's plain data into a model. What the data shares, the model shares. */
export async function buildModel(nodes: NodeData[], loadImage: (source: Resource) => Promise<Bitmap>): Promise<Model> {
  const image = once(loadImage);
  const geometry = once((data: GeometryData) => new Geometry(data));
  const texture = once(async (data: TextureData) => new Texture(await image(data.image), data));
  const material = once(async ({ maps, ...numbers }: MaterialData) => {
    const loading = Object.entries(maps).map(async ([name, map]) => [
      name,
      map && { ...map, texture: await texture(map.texture) },
    ]);
    return new Material({ ...numbers, ...(Object.fromEntries(await Promise.all(loading)) as object) });
  });

  const distinct = [...new Set(nodes.flatMap((node) => node.parts))];
  const build = async (data: PartData) =>
    [data, { geometry: geometry(data.geometry), material: await material(data.material) }] as const;
  const parts = new Map(await Promise.all(distinct.map(build)));
  return new Model(nodes.map((node) => ({ ...node, parts: node.parts.flatMap((data) => parts.get(data) ?? []) })));
}
