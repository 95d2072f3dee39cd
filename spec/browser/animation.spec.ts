import { inPage, rgb, toByte } from '../support/browser.js';

test.each(['ForwardPipeline', 'DeferredPipeline'])(
  'in a %s, the GPU draws each character in the pose that the CPU reports',
  async (name) => {
    const found = await inPage(async (name) => {
      const load = (assets) => P.loadModel(assets, 'runner', 'runner.glb');
      const { canvas, engine, scene } = await stage(() => {}, { size: [192, 128], load });
      const camera = flatCamera(scene, 2.4, { position: [0, 0.9, 9] });
      new P[name](scene);
      scene.ambient = [9, 9, 9];
      const meshes = [
        ['run', -1.2, 1],
        ['wave', 0, -1],
        ['walk', 1.2, 1],
      ].map(([clip, x, mirror]) => {
        const mesh = new P.Mesh(scene, 'runner', { position: [x, 0, 0], scale: [mirror, 1, 1] }).pan(x ? 1.2 : 0);
        const animator = new P.Animator(scene, mesh).play('idle').play(clip, { fade: 0.12, time: 0.2 });
        new P.RootMotion(animator, { onMove: () => {} });
        new P.Mesh(scene, 'runner', { parent: animator.bone('head'), position: [0, 0.3, 0], scale: 0.15 });
        return mesh;
      });
      for (let tick = 0; tick < 5; tick++) engine.step();
      const bytes = picture(canvas);
      let inked = 0;
      let wrong = 0;
      for (let i = 0; i < 192 * 128; i += 3) {
        const isInked = bytes[4 * i] > 0;
        inked += isInked;
        wrong += isInked !== (P.pick(camera, (i % 192) + 0.5, Math.floor(i / 192) + 0.5) !== undefined);
      }
      const boxes = meshes.map((mesh) => {
        for (const each of meshes) each.visible = each === mesh;
        mesh.descendants.at(-1).visible = false;
        engine.step();
        const [min, max] = Object.values(mesh.getWorldBounds()).map((corner) => camera.worldToScreen(corner));
        return Math.max(...[min[0], max[1], max[0], min[1]].map((edge, i) => Math.abs(edge - inkBox(canvas)[i])));
      });
      return { inked, wrong, boxes };
    }, name);
    expect(found.inked).toBeGreaterThan(1000);
    expect(found.wrong).toBeLessThan(found.inked / 100);
    expect(Math.max(...found.boxes)).toBeLessThan(1.5);
  },
);

test('a skin and a morph light and shade a mesh just as the same pose, worked out on the CPU, does', async () => {
  const found = await inPage(async () => {
    const pose = { position: [0.2, 0.3, 0], rotation: rigs.turn([0.6, 0, 0.8], 0.9), scale: [1.6, 1, 0.5] };
    const draw = (animated) =>
      shot(
        (scene) => {
          const geometry = P.sphere({ segments: 16 });
          const count = geometry.vertexCount;
          const each = (make) =>
            Array.from({ length: count }, (_, i) => make(...geometry.positions.subarray(3 * i, 3 * i + 3))).flat();
          const part = {
            geometry: new P.Geometry({ ...geometry, tangents: each((x, y, z) => [z + 1e-3, 0, -x, 1]) }),
            material: new P.Material({ normalMap: swatch(200, 128, 230, 255), roughness: 0.4 }),
            // The second bone is among the second four.
            joints: each(() => [0, 0, 0, 0, 0, 1, 0, 0]),
            weights: each((x, y) => [0.5 - y, 0, 0, 0, 0, 0.5 + y, 0, 0]),
            targets: [
              { positions: each(() => [9, 9, 9]) },
              { positions: each((x) => [x * x, 0, 0]), normals: each((x) => [0, x, 0]) },
            ],
          };
          const { skins } = new P.RiggedModel([{}, {}], [{ joints: [0, 1] }]);
          const nodes = [
            {},
            { name: 'top', ...(!animated && pose) },
            { name: 'ball', skin: 0, parts: [part], weights: [0, animated ? 0 : 0.8] },
          ];
          const mesh = new P.Mesh(scene, new P.RiggedModel(nodes, skins), { position: [0, 0.8, 0] }).pan(0.5);
          const tracks = Object.entries(pose).map(([property, values]) => ({
            target: 'top',
            property,
            times: [0],
            values,
          }));
          if (animated) new P.Animator(scene, mesh).play(new P.Clip({ tracks })).setMorph(1, 0.8);
          show(scene, P.plane({ width: 9, depth: 9 }), {});
          new P.DirectionalLight(scene, { direction: [1, -2, -1], intensity: 2, shadows: true });
          new P.PointLight(scene, { position: [2, 2, 1], intensity: 5, shadows: true });
          new P.Camera(scene, { position: [0, 2, 3] }).lookAt([0, 0.5, 0]);
        },
        undefined,
        { size: [128, 96] },
      );
    return compare(await draw(true), await draw(false), 6);
  });
  expect(found.share).toBeLessThan(0.004);
});

test('a chain of 600 bones is drawn to its tip, and again after a lost context', async () => {
  const found = await inPage(async () => {
    const { canvas, engine, gl } = await stage((scene) => {
      const tracks = [{ target: 'b599', property: 'scale', times: [0], values: [10, 1, 1] }];
      new P.Animator(scene, new P.Mesh(scene, rigs.strip(600))).play(new P.Clip({ tracks }));
      flatCamera(scene, 4, { position: [0, 599, 5] });
    });
    const before = { image: picture(canvas), inkBox: inkBox(canvas) };
    const loser = gl.getExtension('WEBGL_lose_context');
    for (const [act, event] of [
      ['loseContext', 'webglcontextlost'],
      ['restoreContext', 'webglcontextrestored'],
    ]) {
      loser[act]();
      await new Promise((resolve) => canvas.addEventListener(event, () => setTimeout(resolve), { once: true }));
    }
    engine.step();
    return { inkBox: before.inkBox, differenceAfterRestore: difference(before.image, picture(canvas)) };
  });
  expect(found).toEqual({ inkBox: [16, 16, 48, 64], differenceAfterRestore: 0 });
});

test('a clip that carries the root 20 m keeps its mesh and its shadow in view', async () => {
  const found = await inPage(async () => {
    let camera;
    const { canvas, engine } = await stage((scene) => {
      const mesh = new P.Mesh(scene, rigs.strip(2, { material: { color: 'red', doubleSided: true } }));
      new P.Animator(scene, mesh).play(rigs.slide('', 'b0', [20, 0, 0], 0.25), { loop: false }).setMorph('wide', 4);
      show(scene, P.plane({ width: 60, depth: 60 }), {});
      new P.DirectionalLight(scene, { direction: [0, -1, -1], intensity: 3, shadows: true });
      camera = flatCamera(scene, 5, { position: [24, 3.5, 5] }).lookAt([20, 0.5, 0]);
    });
    engine.step(0.25);
    return [
      [20, 1.5, 0],
      [20.3, 0, -1.6],
      [21.5, 0, -1],
    ].map((point) => pixelAt(canvas, camera, point).map((value) => value > 100));
  });
  expect(found).toEqual([
    [true, false, false],
    [false, false, false],
    [true, true, true],
  ]);
});

test('between ticks, a skin, a rigid part and what hangs on a bone are all part of the way; a paused scene holds', async () => {
  const lefts = await inPage(async () => {
    const rigid = new P.Model([
      { name: 'b0', parts: [{ geometry: P.box({ size: [0.2, 2, 1] }), material: new P.Material({ unlit: true }) }] },
    ]);
    const found = [];
    for (const kind of ['skin', 'rigid', 'hung']) {
      const { canvas, engine, scene } = await stage((scene) => flatCamera(scene, 6.4, { layers: [0] }));
      const animator = new P.Animator(
        scene,
        new P.Mesh(scene, kind === 'rigid' ? rigid : rigs.strip(), { layer: +(kind === 'hung') }),
      );
      if (kind === 'hung') new P.Mesh(scene, rigid, { parent: animator.bone('b0') });
      animator.play(rigs.slide('', 'b0', [60, 0, 0]));
      const leftAfter = (ticks) => (engine.step(ticks / 60), inkBox(canvas)[0]);
      found.push([leftAfter(1), leftAfter(0.3), leftAfter(0.3)]);
      Object.assign(new P.Overlay(scene), { modal: true });
      found.at(-1).push(leftAfter(1.3), leftAfter(0.5));
    }
    return found;
  });
  expect(lefts).toEqual(Array(3).fill([41, 44, 47, 51, 51]));
});

test("a user's renderer and a material's extension are given the posed vertex, and a transparent character is sorted by depth", async () => {
  const found = await inPage(async () => {
    const renderer = P.defineRenderer({
      name: 'own',
      vertex: 'in vec3 aPosition; void main() { gl_Position = uViewProjection * vec4(toWorld(aPosition), 1.0); }',
      fragment: 'void main() { writePixel(vec3(1.0), 1.0); }',
    });
    const double = P.defineMaterialExtension({
      name: 'double',
      vertex: 'void vertex(inout Vertex v) { v.position.x *= 2.0; }',
    });
    const moved = (scene, options, place) =>
      new P.Animator(scene, new P.Mesh(scene, rigs.strip(2, options), place)).play(rigs.hold('', 'b0', [1, 0, 0]));
    const inkOf = (options) =>
      shot(
        (scene) => (flatCamera(scene, 6.4), moved(scene, options)),
        ({ canvas }) => inkBox(canvas),
      );
    const layered = (scene) => {
      flatCamera(scene, 0.1, { position: [1, 1, 5] });
      moved(scene, {}, { tint: 'red', opacity: 0.5 });
      for (const [color, z] of [
        ['lime', 1],
        ['blue', -1],
      ])
        show(scene, square(), { color, opacity: 0.5, unlit: true }, { position: [1, 1, z] });
    };
    return {
      customRenderer: await inkOf({ renderer }),
      materialExtension: await inkOf({ material: { unlit: true, extensions: [double()] } }),
      blendedColor: await shot(layered, ({ canvas }) => pixel(canvas)),
    };
  });
  expect(found).toEqual({
    customRenderer: [41, 12, 43, 32],
    materialExtension: [50, 12, 54, 32],
    blendedColor: rgb(
      [0.25, 0.5, 0.125].map((share) => share * toByte(1)),
      2,
    ),
  });
});
