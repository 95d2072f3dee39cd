import { openPage } from '../../support/browser.js';
import { png } from '../../support/gltf.js';

test.each(['manual', 'display'])(
  "with the %s clock, a model's shader compiles while its texture downloads, and only once",
  async (clock) => {
    const page = await openPage();
    const linked = page.waitForEvent('console', (message) => message.text() === 'link');
    await page.route('**/slow.png', async (route) => {
      await linked;
      await route.fulfill({ body: png(1, 1, [0, 255, 0, 255]) });
    });
    const result = await page.evaluate(async (clock) => {
      const { linkProgram } = WebGL2RenderingContext.prototype;
      let links = 0;
      WebGL2RenderingContext.prototype.linkProgram = function (program) {
        links++;
        console.log('link');
        linkProgram.call(this, program);
      };
      const file = detailed.gltfOf(square(), (json) => {
        Object.assign(json, { images: [{ uri: new URL('slow.png', location.href).href }], textures: [{ source: 0 }] });
        json.materials[0].pbrMetallicRoughness.baseColorTexture = { index: 0 };
      });
      const { canvas } = await stage(
        (scene) => [flatCamera(scene), (scene.ambient = 'white'), new P.Mesh(scene, 'square')],
        {
          clock,
          load: (assets) => P.loadModel(assets, 'square', file),
        },
      );
      return { links, color: pixel(canvas) };
    }, clock);
    expect(result).toEqual({ links: 1, color: [0, 255, 0] });
  },
);
