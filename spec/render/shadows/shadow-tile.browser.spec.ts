import { inPage } from '../../support/browser.js';

test.each([1, 2, 3])(
  'through random changes (seed %i), cached shadows give the pixels of shadows drawn afresh',
  async (seed) => {
    const { wrong, distinct } = await inPage(async (seed) => {
      const random = new P.Random(seed);
      const spot = () => [random.range(-3, 3), random.range(0.5, 2), random.range(-3, 3)];
      const { engine, scene, canvas } = await stage(
        (scene) => {
          const leaf = new P.Material({ alphaMode: 'mask' });
          const wave = P.defineMaterialExtension({
            name: 'wave',
            vertex: 'void vertex(inout Vertex v) { v.position.x += 0.4 * sin(9.0 * uTime); }',
          });
          scene.models.add('crate', { geometry: P.box(), material: new P.Material() });
          scene.models.add('leaf', { geometry: P.sphere(), material: leaf });
          scene.models.add('flag', {
            geometry: P.box(),
            material: new P.Material({ extensions: [wave()] }),
            margin: 0.4,
          });
          scene.camera = new P.Camera(scene, { position: [0, 6, 7] }).lookAt([0, 0, 0]);
          scene.sun = new P.DirectionalLight(scene, { direction: [-1, -2, -1], shadows: { distance: 20 } });
          scene.bulbs = [0, 1].map(
            () =>
              new P.PointLight(scene, {
                position: [random.range(-3, 3), 4, 0],
                intensity: 15,
                range: 12,
                shadows: true,
              }),
          );
          scene.meshes = ['crate', 'crate', 'crate', 'leaf', 'leaf'].map(
            (name) => new P.Mesh(scene, name, { position: spot() }),
          );
          scene.pile = new P.Instances(scene, 'crate', { count: 3, place: () => ({ position: spot() }) });
          show(scene, P.plane({ width: 12, depth: 12 }), {});
        },
        { size: [96, 64] },
      );
      const quality = engine.use(P.Quality).set({ shadowSize: 256, shadowCascades: 2 });
      const any = () => random.pick(scene.meshes);
      const changes = [
        () => any().setPosition(spot()),
        () => Object.assign(any(), { visible: random.next() < 0.5 }),
        () => Object.assign(any(), { opacity: random.pick([0.2, 1]) }),
        () => scene.meshes.push(new P.Mesh(scene, random.pick(['crate', 'leaf', 'flag']), { position: spot() })),
        () => scene.meshes.length > 3 && scene.meshes.pop().destroy(),
        () => Object.assign(scene.models.get('leaf').material, { opacity: random.pick([0.2, 1]) }),
        () =>
          scene.models
            .get('crate')
            .geometry.update({ positions: P.box({ size: [random.range(0.5, 1), 1, 1] }).positions }),
        () => scene.pile.set(1, { position: spot() }),
        () => Object.assign(scene.pile, { count: random.pick([1, 3]) }),
        () => scene.pile.setPosition(random.range(-1, 1), 0, 0),
        () => scene.camera.translate(random.range(-0.6, 0.6), 0, 0),
        () => scene.sun.setDirection([random.range(-1, 1), -2, -1]),
        () => random.pick(scene.bulbs).translate(random.range(-1, 1), 0, 0),
      ];
      const runner = new P.Mesh(scene, 'crate');
      const wrong = [];
      const distinct = new Set();
      const { device } = engine.ports;
      const { draw } = device;
      for (let round = 0; round < 30; round++) {
        const isRunning = random.next() < 0.5;
        const step = () => (isRunning && runner.setPosition(spot()), engine.step());
        // Only the shadow maps are drawn while things settle, to save time.
        device.draw = (call) => call.program.defines.includes('LIT') || draw.call(device, call);
        for (let frames = random.pick([2, 33]); frames > 0; frames--) step();
        device.draw = draw;
        const change = (round + 4 * seed) % changes.length;
        changes[change]();
        for (let frames = random.pick([1, 3]); frames > 0; frames--) step();
        const cached = picture(canvas);
        // New settings discard the cache.
        quality.set({});
        engine.step(0);
        if (difference(cached, picture(canvas)) > 0) wrong.push(`round ${round}: ${changes[change]}`);
        distinct.add(cached.join());
      }
      return { wrong, distinct: distinct.size };
    }, seed);
    expect(wrong).toEqual([]);
    expect(distinct).toBeGreaterThan(20);
  },
);
