import { inPage } from '../../support/browser.js';

test('instance attributes give the pixels of the data textures, through every kind of change and a lost context', async () => {
  const { drawsWithAttributes, differences, distinct } = await inPage(async () => {
    let drawsWithAttributes = 0;
    const run = async (optionalFeatures) => {
      const canvas = makeCanvas(128, 96);
      const device = Object.assign(
        new P.WebGLDevice(canvas, { antialias: false }),
        optionalFeatures && { optionalFeatures },
      );
      const geometry = P.sphere();
      const { engine, scene, gl } = await stage(
        (scene) => {
          scene.camera = flatCamera(scene, 4);
          new P.DirectionalLight(scene, { direction: [-1, -1, -2], shadows: true });
          const materials = [
            { color: 'tomato' },
            { metallic: 1, roughness: 0.3 },
            { emissive: 'navy' },
            { extensions: [P.clearcoat()] },
          ];
          scene.meshes = Array.from({ length: 12 }, (_, i) =>
            show(scene, geometry, materials[i % 4], { position: [(i % 4) - 1.5, (i >> 2) - 1, 0] }),
          );
          // Only a material that draws many triangles gets a program with instance attributes.
          const dense = P.sphere({ segments: 512 });
          scene.dense = [0, 3].map((i) => show(scene, dense, materials[i]));
        },
        { canvas, ports: { device } },
      );
      for (const mesh of scene.dense) mesh.destroy();
      const { draw } = device;
      device.draw = (call) => {
        if (call.program.defines.includes('INSTANCE_ATTRIBUTES_')) drawsWithAttributes++;
        draw.call(device, call);
      };
      engine.step();
      const [first, second, third] = scene.meshes;
      const event = (name) =>
        new Promise((resolve) => canvas.addEventListener(name, () => setTimeout(resolve), { once: true }));
      const changes = [
        () => first.translate(0.3, 0, 0),
        () => (third.tint = 'lime'),
        () => (third.tint = 'red'),
        () => (second.model.material.roughness = 0.9),
        () => (first.opacity = 0.5),
        () => second.setScale(-1, 0.5, 1),
        () => third.destroy(),
        () => [scene.camera, ...scene.meshes.slice(3)].forEach((node) => node.translate(5000, 0, 0)),
        async () => {
          const extension = gl.getExtension('WEBGL_lose_context');
          extension.loseContext();
          await event('webglcontextlost');
          extension.restoreContext();
          await event('webglcontextrestored');
        },
      ];
      const images = [picture(canvas)];
      for (const change of changes) {
        await change();
        engine.step();
        images.push(picture(canvas));
      }
      return images;
    };
    const expected = await run({});
    const actual = await run();
    return {
      drawsWithAttributes,
      differences: actual.map((image, i) => compare(image, expected[i]).most),
      distinct: new Set(actual.map(String)).size,
    };
  });
  expect(drawsWithAttributes).toBeGreaterThan(20);
  expect(Math.max(...differences)).toBeLessThanOrEqual(1);
  expect(distinct).toBe(9);
});
