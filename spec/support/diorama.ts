// Scenes with one of everything that a scene file holds. Each part is the code of one kind.
import * as P from 'proscenium';
import { bend, slide, strip } from './rigs.js';
import { showpiece } from './showpiece.js';

export const wobble = P.defineMaterialExtension({
  name: 'wobble',
  vertex: 'void vertex(inout Vertex v) { v.position.x += 0.2 * v.position.y; }',
});

const checks = (options) =>
  new P.Texture(
    { width: 4, height: 2, pixels: Uint8Array.from({ length: 32 }, (_, i) => (i % 4 === 3 ? 255 : (i * 97) % 256)) },
    options,
  );
const model = (scene, name, geometry, options) =>
  scene.models.add(name, { geometry, material: new P.Material(options) });

function stageSet(scene) {
  Object.assign(scene, { background: '#234', ambient: '#445' });
  new P.Camera(scene, { position: [9, 9, 9] });
  new P.DirectionalLight(scene, { direction: [1, 0, 0], color: 'navy' });
  new P.DirectionalLight(scene, { direction: [-1, -2, -1], intensity: 2, shadows: { distance: 20, bias: 1 } });
  model(scene, 'box', P.box(), { color: 'wheat' });
  return new P.Camera(scene, { name: 'eye', position: [0, 2, 6], fov: 50 }).lookAt([0, 0.7, 0]).activate();
}

/** For a scene's `static load`. The two files are small enough for a fixture. */
export async function loadDiorama(assets) {
  await P.loadModel(assets, 'cog', 'cog.obj');
  assets.catalog('texture').add('ball', await P.loadTexture(assets, 'ball.png'));
}

export const DIORAMAS = {
  'materials, lights, a sky and every effect': (scene) => showpiece(scene, { all: true }),

  'a hierarchy of loaded and made models'(scene) {
    stageSet(scene);
    const arm = new P.SceneNode(scene, { name: 'arm', position: [-1, 1, 0], scale: [1, -1, 1] }).setEuler(
      0.2,
      0.4,
      0.6,
    );
    new P.Mesh(scene, 'cog', { name: 'cog', parent: arm, tint: 'orange' });
    new P.Mesh(scene, 'box', { parent: arm, position: [0, 0, 1], opacity: 0.5, inherit: { rotation: false } });
    new P.Mesh(scene, 'box', { parent: new P.SceneNode(scene, { visible: false }) });
    const colorMap = { texture: P.assetsOf(scene).catalog('texture').get('ball'), scale: [2, 1], rotation: 0.3 };
    scene.models.add('ball', {
      geometry: P.sphere(),
      material: new P.SpecularMaterial({ colorMap, specularMap: checks() }),
    });
    new P.LodMesh(scene, [{ model: 'box', until: 2 }, { model: 'ball' }], { position: [1.5, 1, 0] });
    new P.Instances(scene, 'box', {
      count: 9,
      place: (i) => ({ position: [i - 4, 0, -2], scale: 0.6, tint: [i / 9, 1, 0] }),
    }).count = 7;
    new P.Skybox(scene, checks(), { rotation: 1, intensity: 0.4 });
    new P.DeferredPipeline(scene);
  },

  'sprites, strokes, text, terrain and more cameras'(scene) {
    stageSet(scene);
    scene.models.add('sheet', new P.SpriteSheet(checks({ filter: 'nearest' }), { columns: 4 }));
    new P.Sprite(scene, 'sheet', { position: [-2, 1.5, 0], spin: 0.4 }).play({ fps: 7 });
    new P.Lines(scene, { width: 3, lines: [{ from: [-2, 0, 1], to: [2, 2, 1], color: 'red', endColor: 'gold' }] });
    new P.Points(scene, { size: 0.3, units: 'meters', points: [{ position: [2, 2, 0] }] });
    new P.WorldText(scene, { text: 'Old', size: 0.7, outline: true, position: [0, 2.3, 0] }).text = 'New';
    const heightmap = new P.Heightmap({ heights: (x, z) => 0.3 * P.sin(x) * P.cos(z), columns: 17, width: 12 });
    new P.Terrain(scene, {
      heightmap,
      chunkSize: 9,
      layers: [{ color: 'olive' }, { colorMap: checks(), height: [0.1, Infinity] }],
      heightBlend: 0.1,
    });
    const target = new P.RenderTarget(scene, { width: 32, height: 32 });
    new P.Camera(scene, { target, position: [-2, 1.5, 2], layers: [0], background: 'teal' });
    model(scene, 'screen', P.quad(), { colorMap: target.texture, unlit: true });
    new P.Mesh(scene, 'screen', { position: [1, 1, 2], layer: 1 });
    const camera = new P.Camera(scene, {
      viewport: [0, 0.7, 0.3, 0.3],
      projection: 'orthographic',
      position: [0, 1, 9],
    });
    new P.Vignette(scene, { camera, intensity: 1 });
  },

  'animation in mid-fade'(scene) {
    stageSet(scene);
    const clips = [bend('left', 'b1', 1), bend('right', 'b1', -1, 0.7), slide('rise', 'b0', [0, 1, 0], 2)];
    const mesh = new P.Mesh(scene, strip(3), { name: 'strip' });
    const animator = new P.Animator(scene, mesh, { clips, parameters: { lean: 0.3 } }).play('rise');
    animator.play(
      P.blend1D('lean', [
        { at: 0, motion: 'left' },
        { at: 1, motion: 'right', offset: 0.2 },
      ]),
      { fade: 0.6, rate: 1.3 },
    );
    new P.AnimationLayer(animator, { mask: ['b2'], weight: 0.7 }).play(bend('tip', 'b2', 2), { loop: false });
    animator.setMorph(0, 0.4);
    new P.Mesh(scene, 'box', { name: 'hat', parent: animator.bone('b2'), scale: 0.3 });
    const lift = new P.SceneNode(scene, { position: [-2, 0, 0] });
    new P.Mesh(scene, 'box', { name: 'car', parent: lift });
    new P.Animator(scene, lift).play(slide('up', 'car', [0, 2, 0]), { fade: 2 });
  },

  particles(scene) {
    stageSet(scene);
    new P.ParticleEmitter(scene, {
      name: 'fountain',
      rate: 170,
      speed: [3, 5],
      shape: { type: 'cone' },
      sizeOverLife: (life) => 1 + life * life,
      colors: ['red', 'cyan'],
      duration: 0.5,
    });
    new P.ParticleEmitter(scene, {
      position: [2, 1, 0],
      burst: 30,
      gravity: 0,
      space: 'local',
      texture: checks(),
      additive: true,
      spin: [1, 3],
    });
  },

  physics(scene) {
    stageSet(scene);
    Object.assign(scene.use(P.PhysicsWorld), { gravity: [0, -3, 0], substeps: 6 });
    const size = [1, 0.5, 1];
    const thing = (name, shape, options) => {
      const body = new P.Body(scene, { shape, ...options });
      return (new P.Mesh(scene, 'box', { name, scale: 0.5 }).follow(body), body);
    };
    new P.Body(scene, {
      shape: { type: 'heightfield', heights: [0, 0, 0, 0, 0.3, 0], columns: 3, width: 9, depth: 4 },
      type: 'static',
      position: [0, -3, 0],
    });
    new P.Body(scene, {
      shape: { type: 'mesh', geometry: P.plane({ width: 3, depth: 3 }), scale: 2 },
      type: 'static',
      position: [9, 0, 0],
      friction: 0.1,
    });
    new P.Body(scene, { shape: { type: 'plane' }, type: 'static', position: [0, -9, 0], group: 2 });
    const children = [
      { type: 'box', size },
      { type: 'capsule', axis: 'x', offset: [0, 1, 0] },
      { type: 'cylinder', radius: 0.2, rotation: [0.3, 0, 0, 1], offset: [1, 0, 0] },
    ];
    thing(
      'tumbler',
      { type: 'compound', children },
      { position: [-2, 2, 0], angularVelocity: [1, 2, 0], mass: 3, angularDamping: 0.3 },
    );
    size[0] = 99; // A game may use an array again.
    thing(
      'rock',
      { type: 'hull', geometry: P.cone({ segments: 5 }) },
      { position: [2, 1, -2], velocity: [0, 1, 1], lockPosition: 'z', gravityScale: 0.5 },
    );
    const door = thing('door', { type: 'box' }, { position: [1, 2, 0] });
    new P.HingeJoint(scene, door, null, {
      anchor: [0, 2, 0],
      axis: [0, 0, 1],
      limits: [-1, 1],
      motor: { speed: -0.7 },
    });
    new P.DistanceJoint(scene, thing('bob', { type: 'sphere', radius: 0.2 }, { position: [2.5, 2, 1] }), door, {
      limits: [0, 2.5],
    });
  },
};
