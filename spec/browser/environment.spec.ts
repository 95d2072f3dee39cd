import { inPage, rgb, toByte } from '../support/browser.js';

const toLinear = (byte) => ((byte / 255 + 0.055) / 1.055) ** 2.4;

test('in a white furnace, no material gains energy, and a white one loses little', async () => {
  const found = await inPage(async () => {
    const materials = [
      ...[0, 0.3, 0.6, 1].flatMap((roughness) => [0, 0.5, 1].map((metallic) => ({ roughness, metallic }))),
      ...[P.clearcoat({ roughness: 0.3 }), P.sheen(), P.subsurface(), P.specular({ ior: 2.4 }), P.transmission()].map(
        (one) => ({ roughness: 0.4, extensions: [one] }),
      ),
    ];
    const enter = (scene) => {
      flatCamera(scene, 1);
      new P.Skybox(scene, swatch(255, 255, 255, 255), { intensity: 0.5 });
      materials.forEach((material, i) =>
        show(scene, P.sphere(), material, { position: [i - (materials.length - 1) / 2, 0, 0] }),
      );
    };
    const reds = await shot(enter, undefined, { size: [32 * materials.length, 32] });
    return materials.map((_, i) => {
      const own = reds.filter((_, at) => at % 4 === 0 && Math.floor(((at / 4) % (32 * materials.length)) / 32) === i);
      return [Math.min(...own), Math.max(...own)];
    });
  });
  for (const [least, most] of found) {
    expect(toLinear(most) / 0.5).toBeLessThan(1.02);
    expect(toLinear(least) / 0.5).toBeGreaterThan(0.97);
  }
});

test('a matte sphere under a half-lit sky gets the cosine-weighted share of it, and a mirror shows it', async () => {
  const { matteRow, mirrorRow } = await inPage(async () => {
    // White where z > 0, which a quarter turn brings round to +X.
    const sky = new P.Texture(image(256, 128, (x) => (x >= 128 ? [255, 255, 255, 255] : [0, 0, 0, 255])));
    const draw = (material) =>
      shot(
        (scene) => {
          flatCamera(scene, 1);
          new P.Skybox(scene, sky, { rotation: Math.PI / 2, visible: false });
          show(scene, P.sphere({ segments: 96 }), material);
        },
        ({ canvas }) => row(canvas),
      );
    return { matteRow: await draw(matte()), mirrorRow: await draw({ metallic: 1, roughness: 0 }) };
  });
  const xs = [6, 16, 24, 32, 40, 48, 58];
  expect(xs.map((x) => matteRow[x])).toEqual(
    rgb(
      xs.map((x) => toByte((1 + (x - 31.5) / 32) / 2)),
      3,
    ),
  );
  expect([16, 29, 35, 48].map((x) => mirrorRow[x])).toEqual(rgb([0, 0, 255, 255], 2));
});

test('a cube map and a panorama each show the right side in each direction, behind the meshes and in their reflections', async () => {
  const COLORS = [
    [255, 0, 0],
    [0, 255, 255],
    [0, 255, 0],
    [255, 0, 255],
    [0, 0, 255],
    [255, 255, 0],
  ];
  const found = await inPage(async (COLORS) => {
    const sideOf = (d) => {
      const axis = d.map(Math.abs).indexOf(Math.max(...d.map(Math.abs)));
      return 2 * axis + (d[axis] < 0);
    };
    const panorama = image(64, 32, (x, y) => {
      const around = ((x + 0.5) / 32 - 1) * Math.PI;
      const down = ((y + 0.5) / 32) * Math.PI;
      return [
        ...COLORS[sideOf([Math.cos(around) * Math.sin(down), Math.cos(down), Math.sin(around) * Math.sin(down)])],
        255,
      ];
    });
    const skies = [new P.Texture(panorama), new P.CubeMap(COLORS.map((color) => image(4, 4, () => [...color, 255])))];
    const seen = [];
    for (const sky of skies) {
      let camera;
      const { canvas, engine } = await stage((scene) => {
        camera = new P.Camera(scene, { fov: 30 });
        new P.Skybox(scene, sky);
        show(scene, square(), { metallic: 1, roughness: 0 }, { parent: camera, position: [0, 0, -5] });
      });
      for (const target of [
        [1, 0, 0],
        [-1, 0, 0],
        [0, 1, 0],
        [0, -1, 0],
        [0, 0, 1],
        [0, 0, -1],
      ]) {
        camera.lookAt(target).teleport();
        engine.step();
        seen.push({ corner: pixel(canvas, 4, 4), center: pixel(canvas) });
      }
    }
    return seen;
  }, COLORS);
  const wanted = COLORS.map((color, i) => ({ corner: rgb(color), center: rgb(COLORS[i ^ 1], 2) }));
  expect(found).toEqual([...wanted, ...wanted]);
});

test("a cube map's faces meet as OpenGL lays them", async () => {
  const most = await inPage(async () => {
    // Table 3.21 of OpenGL ES 3.0, backwards. Each texel shows its own direction.
    const FACES = [
      (s, t) => [1, -t, -s],
      (s, t) => [-1, -t, s],
      (s, t) => [s, 1, t],
      (s, t) => [s, -1, -t],
      (s, t) => [s, -t, 1],
      (s, t) => [-s, -t, -1],
    ];
    const paint = (d) => [...d.map((value) => 128 + (120 * value) / Math.hypot(...d)), 255];
    const sky = new P.CubeMap(
      FACES.map((face) => image(32, 32, (x, y) => paint(face((x + 0.5) / 16 - 1, (y + 0.5) / 16 - 1)))),
    );
    let camera;
    const { canvas, engine } = await stage((scene) => {
      camera = new P.Camera(scene, { fov: 120 });
      new P.Skybox(scene, sky, { lightingIntensity: 0 });
    });
    return Math.max(
      ...[1, -1].map((sign) => {
        camera.lookAt([sign, sign, sign]).teleport();
        engine.step();
        const wanted = image(64, 64, (x, y) => paint(camera.screenToRay(x + 0.5, y + 0.5).direction));
        return compare(picture(canvas), wanted.pixels).most;
      }),
    );
  });
  expect(most).toBeLessThanOrEqual(5);
});

test('a sky follows its sun: blue by day, red towards a low sun, dark at night, and so is the light', async () => {
  const [noon, dusk, night] = await inPage(async () => {
    let sun;
    const { canvas, engine } = await stage((scene) => {
      new P.Camera(scene, { fov: 90 });
      sun = new P.DirectionalLight(scene, { intensity: 3 });
      new P.Sky(scene);
      show(scene, P.box({ size: [0.4, 1, 0.4] }), matte(), { position: [0, -1.3, -1.2] });
    });
    return [
      [0, -1, 0.3],
      [0, -0.06, 1],
      [0, 1, 0],
    ].map((direction) => {
      sun.setDirection(direction).teleport();
      engine.step();
      return { high: pixel(canvas, 4, 6), low: pixel(canvas, 20, 30), lid: pixel(canvas, 32, 54) };
    });
  });
  expect(noon.high[2]).toBeGreaterThan(noon.high[0] + 30);
  expect(dusk.low[0]).toBeGreaterThan(dusk.low[2] + 30);
  expect(Math.min(...noon.lid)).toBeGreaterThan(240);
  expect(Math.min(...dusk.lid)).toBeGreaterThan(40);
  expect(Math.max(...Object.values(night).flat())).toBeLessThan(10);
});

test('fog follows Beer and Lambert, thins with height, or closes evenly, on any renderer', async () => {
  const found = await inPage(async () => {
    const through = (
      options,
      target,
      add = (scene, place) => show(scene, P.sphere({ radius: 0.01 }), { unlit: true }, place),
    ) =>
      shot(
        (scene) => {
          new P.Camera(scene, { position: [0, 2, 0], fov: 0.01 }).lookAt(target);
          new P.Fog(scene, { color: 'black', ...options });
          add(scene, { position: target });
        },
        ({ canvas }) => pixel(canvas)[0],
      );
    return {
      exponential: await through({ density: 0.05 }, [0, 2, -20]),
      withStart: await through({ density: 0.05, start: 15 }, [12, 2, -16]),
      linear: await through({ start: 10, end: 50 }, [0, 2, -20]),
      withFalloff: await through({ density: 0.2, falloff: 0.3, height: 1 }, [0, 14, -16]),
      onPoints: await through(
        { density: 0.05 },
        [0, 2, -20],
        (scene, place) => new P.Points(scene, { size: 20, points: [place] }),
      ),
    };
  });
  let depth = 0;
  for (let s = 0.005; s < 20; s += 0.01) depth += 0.01 * 0.2 * Math.exp(-0.3 * (2 + 0.6 * s - 1));
  const red = (transmittance) => rgb([toByte(transmittance)])[0];
  expect(found).toEqual({
    exponential: red(Math.exp(-1)),
    withStart: red(Math.exp(-0.25)),
    linear: red(0.75),
    withFalloff: red(Math.exp(-depth)),
    onPoints: red(Math.exp(-1)),
  });
});

test('a sky that gives no light leaves the meshes as they were', async () => {
  const { most } = await inPage(async () => {
    const draw = (sky) =>
      shot((scene) => {
        flatCamera(scene, 2);
        scene.ambient = 'gray';
        new P.DirectionalLight(scene);
        [0, 0.5, 1].forEach((x) =>
          show(scene, P.sphere(), { color: 'gold', metallic: 1 - x, roughness: x }, { position: [x - 0.5, 0, 0] }),
        );
        if (sky) new P.Skybox(scene, swatch(0, 0, 0, 255), { lightingIntensity: 0 });
      });
    return compare(await draw(false), await draw(true));
  });
  expect(most).toBe(0);
});

test('the newest sky or fog is used, and the one before comes back when it is destroyed', async () => {
  const found = await inPage(async () => {
    const { canvas, engine, scene } = await stage((scene) => {
      new P.Camera(scene);
      show(scene, square(), { unlit: true }, { position: [0, 0, -5] });
    });
    const make = (...rgb) => [
      new P.Skybox(scene, swatch(...rgb, 255), { lightingIntensity: 0 }),
      new P.Fog(scene, { color: rgb.map((c) => c / 255), end: 1 }),
    ];
    const read = () => (engine.step(), [pixel(canvas, 0, 0), pixel(canvas)].join(' '));
    const red = make(255, 0, 0);
    const blue = make(0, 0, 255);
    return [read(), ...[blue, red].map((pair) => (pair.forEach((one) => one.destroy()), read()))];
  });
  expect(found).toEqual(['0,0,255 0,0,255', '255,0,0 255,0,0', '0,0,0 255,255,255']);
});

test('a sky is drawn down to its lowest elevation however the camera is turned, and spares most of what is below', async () => {
  const views = await inPage(async () => {
    const { scene, engine, canvas } = await stage(() => {});
    const camera = new P.Camera(scene);
    const random = new P.Random(2);
    new P.Skybox(scene, swatch(255, 255, 255, 255), { lightingIntensity: 0, horizonCutoff: -0.1 });
    return Array.from({ length: 24 }, (_, i) => {
      camera.setEuler(i && random.range(-1.5, 1.5), random.range(0, 6), i < 8 ? 0 : random.range(-3, 3));
      engine.step();
      const bare = [...picture(canvas)].flatMap((byte, at) => (at % 4 === 0 && byte < 255 ? [at / 4] : []));
      const heights = bare.map((at) => Math.asin(camera.screenToRay((at % 64) + 0.5, (at >> 6) + 0.5).direction[1]));
      return { highest: Math.max(-2, ...heights), share: bare.length / 64 ** 2 };
    });
  });
  expect(Math.max(...views.map(({ highest }) => highest))).toBeLessThan(-0.1);
  expect(views[0].share).toBeGreaterThan(0.35);
});

test('a sky that began as only a background lights the scene once it is asked to', async () => {
  const [before, after] = await inPage(async () => {
    const { scene, engine, canvas } = await stage((scene) => flatCamera(scene));
    const sky = new P.Skybox(scene, swatch(255, 255, 255, 255), { lightingIntensity: 0 });
    show(scene, square(), matte());
    return [0, 0.5].map((lighting) => ((sky.lightingIntensity = lighting), engine.step(), pixel(canvas)));
  });
  expect(before).toEqual([0, 0, 0]);
  expect(after).toEqual(rgb(Array(3).fill(toByte(0.5)), 2));
});
