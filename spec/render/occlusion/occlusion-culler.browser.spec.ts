import { inPage } from '../../support/browser.js';

test.each([
  ['perspective', false],
  ['perspective', true],
  ['orthographic', false],
])(
  'a %s camera among random walls, with antialiasing %s, sees the same pixels with and without culling',
  async (projection, antialias) => {
    const { changed, culled, frames } = await inPage(
      async ({ projection, antialias }) => {
        const random = new P.Random(`${projection} ${antialias}`);
        const spread = (size) => [0, 1, 2].map(() => random.range(-size, size));
        const turn = (node) => node.setEuler(...spread(3));
        const { engine, scene, canvas } = await stage(
          (scene) => {
            scene.ambient = 'gray';
            scene.camera = new P.Camera(scene, { projection, height: 8, near: 0.5 });
            new P.DirectionalLight(scene);
            const shapes = [P.box(), P.plane(), P.cylinder({ segments: 7 }), P.torus({ segments: 8 })];
            for (let i = 0; i < 60; i++) {
              const scale = spread(9);
              turn(
                show(
                  scene,
                  shapes[i % 4],
                  { doubleSided: i % 3 === 0, color: [random.range(0, 1), 0.5, 0] },
                  { position: spread(14), scale },
                ),
              );
            }
            scene.models.add('ball', {
              geometry: P.sphere({ segments: 12 }),
              material: new P.Material({ unlit: true, color: 'cyan' }),
            });
            for (let i = 0; i < 1500; i++)
              turn(new P.Mesh(scene, 'ball', { position: spread(18), scale: random.range(0.05, 0.6) }));
          },
          { size: [320, 200], antialias },
        );
        const draw = (occlusionCulling) => {
          engine.use(P.Quality).set({ occlusionCulling });
          engine.step();
          return { image: picture(canvas), triangles: engine.stats.triangles };
        };
        const result = { changed: 0, culled: 0, frames: 30 };
        for (let frame = 0; frame < result.frames; frame++) {
          turn(scene.camera.setPosition(spread(9))).teleport();
          const actual = draw(true);
          const expected = draw(false);
          result.changed += difference(actual.image, expected.image);
          if (actual.triangles < 0.9 * expected.triangles) result.culled++;
        }
        return result;
      },
      { projection, antialias },
    );
    expect(changed).toBe(0);
    expect(culled).toBeGreaterThan(frames / 5);
  },
);
