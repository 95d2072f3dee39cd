import { decodeSrgb } from '../../core/math/srgb.js';
import type { Channel, MapData, MaterialData, MaterialExtensions, GeneratedImage, Resource } from '../model-data.js';
import type { MtlMap, MtlMaterial } from './mtl.js';

const WHITE = [1, 1, 1];
const CHANNELS: Record<string, Channel['take'] | undefined> = { r: 0, g: 1, b: 2, m: 'matte', l: 'luminance' };

const fraction = (value: number): number => Math.min(Math.max(value, 0), 1);
const isBlack = (color: number[] | undefined): boolean => !color?.some((value) => value > 0);

/** Returns the default material, for a face that has no other. */
export const defaultMaterial = (name: string): MaterialData => ({ name, color: [0.8, 0.8, 0.8], maps: {} });

/** Returns a texture map with the transform and wrapping of `map`. `images` defaults to the map's own image. */
function toMapData(map: MtlMap | undefined, ...images: (Resource | GeneratedImage)[]): MapData | undefined {
  if (!map) return undefined;
  const [scaleU = 1, scaleV = 1] = (map.options.get('s') ?? []) as number[];
  const [offsetU = 0, offsetV = 0] = (map.options.get('o') ?? []) as number[];
  const wrap = map.options.get('clamp')?.[0] === 'on' ? 'clamp' : 'repeat';
  return {
    texture: {
      images: images.length ? images : [map.image],
      wrapU: wrap,
      wrapV: wrap,
      filter: 'linear',
      mipmaps: true,
    },
    uvSet: 0,
    scale: [scaleU, scaleV],
    // OBJ's v points up the image, and the engine's v points down.
    offset: [offsetU, 1 - scaleV - offsetV],
  };
}

function channelOf(map: MtlMap | undefined, take: Channel['take'], invert = false): Channel | undefined {
  return map && { image: map.image, take: CHANNELS[map.options.get('imfchan')?.[0] ?? ''] ?? take, invert };
}

/** Returns the color map, with any separate alpha map packed into its alpha channel. */
function colorMapOf(color: MtlMap | undefined, alpha: MtlMap | undefined): MapData | undefined {
  if (!alpha) return toMapData(color);
  const channels = [
    ...([0, 1, 2] as const).map((take) => color && { image: color.image, take }),
    channelOf(alpha, 'matte'),
  ];
  return toMapData(color ?? alpha, { channels });
}

/** Converts an MTL material to the nearest metallic-roughness material. */
export function convertMaterial({ name, isBlender, numbers, maps }: MtlMaterial): MaterialData {
  const number = (keyword: string): number | undefined => numbers.get(keyword)?.[0];
  // Blender writes linear colors. Other programs write the sRGB values that their color pickers show.
  const color = (keyword: string): number[] | undefined => {
    const written = numbers.get(keyword) ?? [];
    // Only an emissive color can be brighter than white, so any other such color is on a scale of 0 to 255.
    const isBytes = keyword !== 'ke' && written.some((c) => c > 2) && written.every(Number.isInteger);
    const [r, g = r, b = r] = isBytes ? written.map((c) => c / 255) : written;
    return r === undefined
      ? undefined
      : [r, g, b].map((c) => (isBlender || c > 1 ? Math.max(c, 0) : decodeSrgb(fraction(c))));
  };
  // Exporters write a black color beside a map that is meant to be visible.
  const tint = (keyword: string): number[] | undefined =>
    maps.has(`map_${keyword}`) && isBlack(color(keyword)) ? WHITE : color(keyword);

  // Blinn-Phong's exponent is 2/α² - 2 (Walter et al. 2007), and α is roughness squared.
  const shininess = number('ns');
  const fromShininess = (ns: number): number => (isBlender ? 1 - Math.sqrt(ns / 1000) : (2 / (ns + 2)) ** 0.25);
  const roughMap = channelOf(maps.get('map_pr'), 'luminance') ?? channelOf(maps.get('map_ns'), 'luminance', !isBlender);
  const metalSource = maps.get('map_pm') ?? (isBlender ? (maps.get('map_refl') ?? maps.get('refl')) : undefined);
  const metalMap = channelOf(metalSource, 'luminance');
  const roughness = number('pr') ?? (shininess === undefined ? 0.8 : fromShininess(Math.max(shininess, 0)));

  // Tr is transparency, but some exporters write opacity there. A fully invisible material is never intended.
  const opacity = fraction(number('d') ?? (1 - (number('tr') ?? 0) || 1));
  const alphaMap = maps.get('map_d');
  const bump = maps.get('map_bump') ?? maps.get('bump');
  const normals = maps.get('norm') ?? maps.get('map_kn');

  const extensions: MaterialExtensions<MapData> = {};
  if (number('pc')) {
    extensions.clearcoat = {
      factor: fraction(number('pc') ?? 0),
      roughness: fraction(number('pcr') ?? 0),
      normalScale: 1,
    };
  }
  if (number('ps') || maps.has('map_ps')) {
    extensions.sheen = { color: tint('ps') ?? WHITE, roughness: 0.5, colorMap: toMapData(maps.get('map_ps')) };
  }
  if ((number('ni') ?? 1) > 1) extensions.ior = { factor: number('ni') ?? 1 };
  if (numbers.has('ks') || maps.has('map_ks')) {
    extensions.specular = { factor: 1, color: tint('ks') ?? WHITE, colorMap: toMapData(maps.get('map_ks')) };
  }

  return {
    name,
    color: tint('kd') ?? defaultMaterial(name).color,
    emissive: tint('ke'),
    opacity,
    alphaMode: alphaMap && 'blend',
    roughness: roughMap ? 1 : fraction(roughness),
    metallic: metalMap ? 1 : fraction(number('pm') ?? 0),
    normalScale: (normals ?? bump)?.options.get('bm')?.[0] as number | undefined,
    maps: {
      colorMap: colorMapOf(maps.get('map_kd'), alphaMap),
      emissiveMap: toMapData(maps.get('map_ke')),
      metallicRoughnessMap: toMapData(maps.get('map_pr') ?? maps.get('map_ns') ?? metalSource, {
        channels: [undefined, roughMap, metalMap],
      }),
      normalMap: toMapData(normals) ?? (bump && toMapData(bump, { bumps: bump.image })),
    },
    extensions,
  };
}
