import { inNewPage, inPage, openPage, rgb, toByte } from '../support/browser.js';

/** In the page: the centre of a square that faces the camera, under one light. `material` is the text of an expression. */
const litSquare = ([materials, direction = [0, 0, -1], intensity = 1]) =>
  Promise.all(
    materials.map((material) =>
      shot(
        (scene) => {
          flatCamera(scene);
          new P.DirectionalLight(scene, { direction, intensity });
          scene.models.add('it', { geometry: square(), material: eval(material) });
          new P.Mesh(scene, 'it');
        },
        ({ canvas }) => pixel(canvas),
      ),
    ),
  );
const extended = (options, extensions) =>
  `new P.Material({ ...${JSON.stringify(options)}, extensions: [${extensions}] })`;

/** GGX's distribution times its visibility, with the light and the eye both along the normal. */
const peak = (roughness) => 1 / (4 * Math.PI * roughness ** 4);
const bytes = (linear) => rgb([linear].flat().length === 1 ? Array(3).fill(toByte(linear)) : linear.map(toByte));

test('head on, each layer reflects what the glTF specification says', async () => {
  const black = { color: 'black', roughness: 0.4 };
  const found = await inPage(litSquare, [
    [
      extended(black, 'P.specular({ ior: 2 })'),
      extended(black, 'P.specular({ factor: 0.5, color: [2, 1, 0] })'),
      extended(black, 'P.specular({ map: swatch(0, 0, 0, 51), colorMap: swatch(255, 188, 0, 255) })'),
      extended({ roughness: 1 }, 'P.clearcoat({ roughness: 0.4 })'),
      extended(
        { roughness: 1 },
        'P.clearcoat({ map: swatch(128, 0, 0, 255), roughness: 0.8, roughnessMap: swatch(0, 102, 0, 255) })',
      ),
      'new P.SpecularMaterial({ color: [0, 0, 1], specular: [0.25, 0.1, 0], roughness: 0.6 })',
      'new P.SpecularMaterial({ color: "black", specularMap: swatch(188, 0, 0, 102), roughness: 0 })',
      'new P.Material({ color: "black", roughness: 1, emissive: [0.1, 0.05, 0], emissiveIntensity: 4 })',
    ],
  ]);
  const base = 0.96 / Math.PI + 0.04 * peak(1);
  const coated = (factor, roughness) => base * (1 - 0.04 * factor) + 0.04 * factor * peak(roughness);
  expect(found).toEqual([
    bytes(peak(0.4) / 9),
    bytes([0.04, 0.02, 0].map((f0) => f0 * peak(0.4))),
    bytes([1, 0.503, 0].map((c) => 0.2 * 0.04 * c * peak(0.4))),
    bytes(coated(1, 0.4)),
    bytes(coated(0.502, 0.32)),
    bytes([0.25 * peak(0.6), 0.1 * peak(0.6), 0.75 / Math.PI]),
    bytes([0.503 * peak(0.6), 0, 0]),
    bytes([0.4, 0.2, 0].map((c) => c + 0.04 * peak(1))),
  ]);
});

test('sheen shows at a graze, by its formula', async () => {
  const [found] = await inPage(litSquare, [
    [extended({ color: 'black' }, 'P.specular({ factor: 0 }), P.sheen({ color: [1, 0.5, 0], roughness: 0.7 })')],
    [-Math.sin(1.2), 0, -Math.cos(1.2)],
    10,
  ]);
  const lobe = ((2 + 1 / 0.49) * Math.sin(0.6) ** (1 / 0.49)) / (2 * Math.PI) / 4;
  expect(found).toEqual(bytes([1, 0.5, 0].map((c) => 10 * c * lobe * Math.cos(1.2))));
});

test('subsurface lets light through from behind, in its own colour, and through its own shadow', async () => {
  const found = await inPage(() =>
    Promise.all(
      [[], [P.subsurface({ color: 'red' })], [P.subsurface({ color: 'red', depth: 0 })]].map((extensions) =>
        shot(
          (scene) => {
            flatCamera(scene);
            new P.DirectionalLight(scene, { direction: [0, 0, 1], intensity: 3, shadows: true });
            show(scene, P.box({ size: [1, 1, 0.2] }), { extensions });
          },
          ({ canvas }) => pixel(canvas).map((value) => value > 100),
        ),
      ),
    ),
  );
  expect(found).toEqual([
    [false, false, false],
    [true, false, false],
    [false, false, false],
  ]);
});

test('glass shows what is behind it, dimmed as Beer says, moved as Snell says, and blurred if rough', async () => {
  const { clear, tinted, slanted, rough } = await inPage(async () => {
    const through = (options, roughness = 0, turn = 0) =>
      shot(
        (scene) => {
          flatCamera(scene, 1);
          new P.DirectionalLight(scene, { intensity: 0 });
          show(scene, square(), { unlit: true }, { position: [1, 0, -3], scale: 2 });
          show(scene, square(), { roughness, extensions: [P.transmission(options)] }, { scale: 2 }).pan(turn);
        },
        ({ canvas }) => row(canvas),
      );
    const murky = { thickness: 0.5, attenuationDistance: 0.5, attenuationColor: [0.5, 0.5, 0.5] };
    return {
      clear: await through({}),
      tinted: await through(murky),
      slanted: await through({ thickness: 0.3 }, 0, 0.6),
      rough: await through({}, 0.5),
    };
  });
  const edgeOf = (reds) => reds.findIndex((red) => red > 180);
  expect([20, 44].map((x) => clear[x])).toEqual(rgb([0, 0.96].map(toByte)));
  expect(tinted[44]).toEqual(rgb([toByte(0.96 * 0.25)])[0]);
  // The square is scaled by 2, and so is its thickness.
  const shift = 64 * 0.6 * Math.sin(0.6 - Math.asin(Math.sin(0.6) / 1.5));
  expect(edgeOf(clear)).toEqual(rgb([32])[0]);
  expect(edgeOf(slanted)).toEqual(rgb([32 + shift])[0]);
  expect(rough.filter((red) => red > 20 && red < 235).length).toBeGreaterThan(6);
});

test('parallax shows the point where the ray from the eye meets the sunken surface', async () => {
  const edges = await inPage(async () => {
    const colorMap = new P.Texture(
      image(2, 1, (x) => [255 * x, 0, 0, 255]),
      { filter: 'nearest' },
    );
    const edges = [];
    for (const [height, turn] of [
      [255, 0.7],
      [0, 0],
      [0, 0.7],
      [128, -0.7],
    ]) {
      const enter = (scene) => {
        flatCamera(scene, 0.5);
        scene.ambient = 'white';
        show(scene, square(), {
          colorMap,
          extensions: [P.parallax({ map: swatch(height, 0, 0, 255), depth: 0.2 })],
        }).pan(turn);
      };
      edges.push(await shot(enter, ({ canvas }) => row(canvas).findIndex((red) => red > 128)));
    }
    return edges;
  });
  expect(edges).toEqual(rgb([32, 32, 32 - 128 * 0.2 * Math.sin(0.7), 32 + 128 * 0.1 * Math.sin(0.7)]));
});

test("a user's extension reads its params and maps in both stages, and materials that differ in them share a draw", async () => {
  const found = await inPage(async () => {
    const dye = P.defineMaterialExtension({
      name: 'dye',
      params: { lift: 0, color: 'black', scale: [1, 1] },
      maps: ['map', 'otherColorMap'],
      vertex: 'out float vLift; void vertex(inout Vertex v) { v.position.y += vLift = params.lift * maps.map.r; }',
      fragment: `in float vLift; const float ONE = 1.0;
        vec3 mixed() { return params.color * params.scale.y * maps.otherColorMap.rgb; }
        void surface(inout Surface s) { s.color = mixed() * ONE; s.color.b = vLift; }`,
    });
    const map = swatch(255, 0, 0, 255);
    const geometry = square();
    const left = dye({ map, color: 'red' });
    const right = dye({ map, color: 'lime', lift: 1, scale: [9, 0.5] });
    const { canvas, engine } = await stage((scene) => {
      flatCamera(scene, 4);
      scene.ambient = 'white';
      [left, right].forEach((one, i) => show(scene, geometry, { extensions: [one] }, { position: [2 * i - 1, 0, 0] }));
    });
    const read = () => [pixel(canvas, 16, 32), pixel(canvas, 48, 32), pixel(canvas, 48, 16)];
    const before = read();
    right.lift = 0;
    left.color = 'yellow';
    engine.step();
    return { before, after: read(), drawCalls: engine.stats.drawCalls };
  });
  const green = toByte(0.5);
  expect(found).toEqual({
    before: [[255, 0, 0], [0, 0, 0], rgb([0, green, 255])],
    after: [[255, 255, 0], rgb([0, green, 0]), [0, 0, 0]],
    drawCalls: 1,
  });
});

test("a fault in an extension is given by its own line, among others'", async () => {
  const message = await inPage(() => {
    const bad = P.defineMaterialExtension({
      name: 'bad',
      fragment: 'void surface(inout Surface s) {\n\n  s.color = oops;\n}',
    });
    const enter = (scene) => (
      flatCamera(scene),
      show(scene, square(), { extensions: [P.sheen(), bad(), P.clearcoat()], unlit: true })
    );
    return stage(enter).catch((error) => `${error.code} ${error.message}`);
  });
  expect(message).toMatch(/^bad-shader [^]*Line 3 of the fragment shader: 'oops'.*\n +s.color = oops;/);
});

test('anisotropic filtering keeps the stripes of a floor that runs away, and is left out where it is missing or can hang', async () => {
  const contrasts = async () => {
    const stripes = new P.Texture(image(64, 64, (x) => (x & 8 ? [255, 255, 255, 255] : [0, 0, 0, 255])));
    const { canvas, engine } = await stage((scene) => {
      flatCamera(scene);
      show(scene, square(), { unlit: true, colorMap: { texture: stripes, scale: [1, 16] } });
    });
    return [1, 16].map((anisotropy) => {
      engine.use(P.Quality).set({ anisotropy });
      engine.step();
      return Math.max(...row(canvas)) - Math.min(...row(canvas));
    });
  };
  const before = () => {
    const { getExtension } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.getExtension = function (name) {
      return /anisotropic/.test(name) ? null : getExtension.call(this, name);
    };
  };
  const [plain, sharp] = await inNewPage(contrasts);
  expect(plain < 20).toBe(true);
  expect(sharp > 200).toBe(true);
  const onMesa = () => {
    const { getParameter } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.getParameter = function (key) {
      return key === this.RENDERER ? 'llvmpipe, or similar' : getParameter.call(this, key);
    };
  };
  for (const each of [before, onMesa])
    expect(await (await openPage('', { before: each })).evaluate(contrasts)).toEqual([plain, plain]);
});

test('two extensions of one material keep their own outputs and macros', async () => {
  const found = await inPage(() =>
    shot(
      (scene) => {
        flatCamera(scene);
        const extensions = Object.entries({ r: '0.2', g: '0.5' }).map(([channel, level]) =>
          P.defineMaterialExtension({
            name: channel,
            vertex: `#define K ${level}\nout float vLevel; void vertex(inout Vertex v) { vLevel = K; }`,
            fragment: `in float vLevel; void surface(inout Surface s) { s.color.${channel} = vLevel; }`,
          })(),
        );
        show(scene, square(), { color: 'black', unlit: true, extensions });
      },
      ({ canvas }) => pixel(canvas),
    ),
  );
  expect(found).toEqual(rgb([toByte(0.2), toByte(0.5), 0]));
});

test('glass in a camera with no background shows the image that it goes over', async () => {
  const found = await inPage(() =>
    shot(
      (scene) => {
        scene.background = 'white';
        flatCamera(scene, 1, { layers: [0] });
        flatCamera(scene, 1, { viewport: [0, 0, 1, 1], background: null, layers: [1] });
        scene.ambient = [0.01, 0.01, 0.01];
        show(scene, square(), { roughness: 0, extensions: [P.transmission()] }, { layer: 1 });
      },
      ({ canvas }) => pixel(canvas),
    ),
  );
  expect(found).toEqual(rgb([250, 250, 250], 5));
});
