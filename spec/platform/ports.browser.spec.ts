import { HeadlessAudio, HeadlessDevice, HeadlessPlatform } from 'proscenium/testing';
import { openPage } from '../support/browser.js';
import { ART } from '../support/generated-files.js';
import { CONTRACT } from '../support/port-contract.js';

describe.each(Object.entries(CONTRACT))('%s', (title, [run, expected]) => {
  test('headless', async () => {
    const platform = new HeadlessPlatform();
    const ports = { platform, device: new HeadlessDevice(), audio: new HeadlessAudio() };
    const send = (type, code) => platform.send({ type, code });
    expect(await run({ ...ports, root: platform.locateRoot(`${ART}/`), send })).toEqual(expected);
  });

  test('in a browser', async () => {
    const page = await openPage('', { expected: /absent\.wav/ });
    const found = await page.evaluate((title) => {
      const canvas = makeCanvas();
      const platform = new P.BrowserPlatform(canvas);
      const ports = { platform, device: new P.WebGLDevice(canvas), audio: new P.BrowserAudio() };
      const send = (type, code) => canvas.dispatchEvent(new KeyboardEvent(type, { code, bubbles: true }));
      return globalThis.CONTRACT[title][0]({ ...ports, root: platform.locateRoot('site/assets/'), send });
    }, title);
    expect(found).toEqual(expected);
  });
});
