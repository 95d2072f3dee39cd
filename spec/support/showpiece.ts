import * as P from 'proscenium';

export const EFFECTS = [
  'Ssao',
  'MotionBlur',
  'DepthOfField',
  'Bloom',
  'Vignette',
  'ToneMapping',
  'ColorGrading',
  'Fxaa',
  'Msaa',
];

/** Fills a scene with every kind of material and light, and with `all`, every effect too. Returns its camera. */
export function showpiece(scene, { all = false } = {}) {
  const pixels = Uint8Array.from({ length: 64 }, (_, i) => (i % 4 === 3 ? (i & 4 ? 255 : 0) : 100 + ((i * 37) % 150)));
  const map = new P.Texture({ width: 4, height: 4, pixels });
  const wobble = P.defineMaterialExtension({
    name: 'wobble',
    vertex: 'void vertex(inout Vertex v) { v.position.x += 0.2 * v.position.y; }',
  });
  const materials = [
    { color: 'gold', metallic: 1, roughness: 0.3, normalMap: map, occlusionMap: map },
    {
      colorMap: map,
      alphaMode: 'mask',
      doubleSided: true,
      emissive: 'navy',
      extensions: [wobble(), P.parallax({ map })],
    },
    { color: 'crimson', extensions: [P.subsurface(), P.sheen(), P.clearcoat()] },
    { roughness: 0.2, extensions: [P.transmission({ thickness: 0.5 })] },
    { color: 'lime', opacity: 0.6 },
    { color: 'orange', unlit: true },
  ];
  const add = (geometry, options, position) => {
    const name = `piece ${scene.models.names().length}`;
    scene.models.add(name, { geometry, material: new P.Material(options) });
    return new P.Mesh(scene, name, { position });
  };
  add(P.plane({ width: 30, depth: 30 }), { color: 'gray' });
  materials.forEach((options, i) => add(P.sphere(), options, [((i % 3) - 1) * 1.3, 0.5, i < 3 ? -0.7 : 0.9]));
  new P.DirectionalLight(scene, { direction: [-1, -2, -1], intensity: 1.5, shadows: true });
  new P.PointLight(scene, { position: [-2, 1.5, 2], color: 'skyblue', intensity: 5, shadows: true });
  new P.SpotLight(scene, { position: [1, 4, 0], direction: [0, -1, 0], intensity: 20, outerAngle: 0.5 });
  new P.Sky(scene);
  new P.Fog(scene, { density: 0.05, falloff: 0.5 });
  if (all) for (const name of EFFECTS) new P[name](scene);
  return new P.Camera(scene, { position: [0, 2.5, 4.5] }).lookAt([0, 0.5, 0]);
}
