import { box, clearcoat, defineMaterialExtension, Material, parallax, sheen, SpecularMaterial } from 'proscenium';
import { specular, sphere, subsurface, torus, transmission } from 'proscenium';
import type { ModelPart } from 'proscenium';
import fragment from './ember.frag.glsl';
import vertex from './ember.vert.glsl';
import { bands, bricks, dents, wicker } from './textures.js';

/** GLSL of the demo's own, which keeps the lights, the shadows and the batching. */
const ember = defineMaterialExtension({ name: 'ember', params: { swell: 0.012, glow: '#ff7a2e' }, vertex, fragment });

/** By caption, from the back row to the front. */
export function exhibits(): Record<string, ModelPart> {
  const ball = sphere({ segments: 64 });
  const ring = torus({ radius: 0.44, tubeRadius: 0.06, segments: 64 });
  const { heights, ...wall } = bricks();
  const of = (material: Material, geometry = ball): ModelPart => ({ geometry, material, margin: 0.02 });
  const green = { thickness: 0.5, attenuationColor: '#d8fff0', attenuationDistance: 1 };
  return {
    'Polished gold': of(new Material({ color: [1, 0.77, 0.34], metallic: 1, roughness: 0.1 })),
    'Hammered copper: a normal map': of(
      new Material({ color: [0.95, 0.56, 0.42], metallic: 1, roughness: 0.25, normalMap: dents() }),
    ),
    'Bricks on a flat box: parallax mapping': of(
      new Material({ ...wall, extensions: [parallax({ map: heights, depth: 0.05 })] }),
      box({ size: [0.76, 0.76, 0.76] }),
    ),
    'Inlay: a diffuse and a specular color': of(
      new SpecularMaterial({ color: '#14503c', specularMap: bands(), roughness: 0.2 }),
    ),
    'Car paint: a clear coat over metal': of(
      new Material({ color: '#b80d1e', metallic: 0.8, roughness: 0.45, extensions: [clearcoat()] }),
    ),
    'Velvet: sheen': of(
      new Material({
        color: '#231463',
        roughness: 1,
        extensions: [specular({ factor: 0 }), sheen({ color: '#c59cff', roughness: 0.45 })],
      }),
    ),
    'Wax: subsurface scattering': of(
      new Material({ color: '#ffe2b8', roughness: 0.4, extensions: [subsurface({ color: '#ff7a48', depth: 1 })] }),
    ),
    'Wicker: double-sided alpha mask': of(
      new Material({ colorMap: wicker(), alphaMode: 'mask', doubleSided: true, roughness: 0.6 }),
    ),
    'Neon: HDR emission': of(new Material({ color: 'black', emissive: '#ff2d95', emissiveIntensity: 9 }), ring),
    'Glass: transmission and volume': of(
      new Material({ roughness: 0, castShadows: false, extensions: [transmission(green)] }),
    ),
    'Frosted glass': of(
      new Material({
        color: '#fff0f6',
        roughness: 0.3,
        castShadows: false,
        extensions: [transmission({ thickness: 0.2 })],
      }),
    ),
    'Embers: a custom shader': of(
      new Material({ color: '#2b2726', alphaMode: 'mask', doubleSided: true, extensions: [ember()] }),
    ),
  };
}
