import { openPage } from '../support/browser.js';

/** A running game between two links, with a button that opens a menu. What is done to the menu goes in `log`. */
async function withMenu(options) {
  const page = await openPage('', options);
  await page.evaluate(async () => {
    const log = (globalThis.log = []);
    const note = (what) => (value) => log.push(value === undefined ? what : `${what} ${value}`);
    const open = (scene) => {
      const overlay = Object.assign(new P.Overlay(scene), { modal: true });
      const menu = new P.Menu(overlay, { title: 'Options', gap: 4, onCancel: () => overlay.destroy() });
      globalThis.widgets = {
        start: new P.Button(menu, { label: 'Start', onClick: note('start') }),
        hints: new P.Toggle(menu, { label: 'Hints', onChange: note('hints') }),
        volume: new P.Slider(menu, { label: 'Volume', max: 10, step: 1, onChange: note('volume') }),
        mode: new P.Choice(menu, { label: 'Mode', options: ['Easy', 'Hard'], onChange: note('mode') }),
        name: new P.TextField(menu, { label: 'Name', onSubmit: note('name') }),
        back: new P.Button(menu, { label: 'Back', onClick: () => overlay.destroy() }),
      };
    };
    const enter = (scene) => {
      globalThis.opener = new P.Button(scene, { label: 'Open', onClick: () => open(scene) });
      new P.Entity(scene).onForward = () => scene.input.popKey('KeyW') && log.push('game saw W');
    };
    const link = (text) =>
      document.body.insertAdjacentHTML('beforeend', `<a href="#" style="display:block;height:20px">${text}</a>`);
    link('before');
    Object.assign(globalThis, await stage(enter, { size: [360, 480], clock: 'display' }));
    link('after');
  });
  const settle = () => page.evaluate(() => frames(4));
  const centre = async (name) => {
    const { x, y, width, height } = await page.evaluate(
      (name) => (globalThis.widgets?.[name] ?? globalThis[name]).screenRect,
      name,
    );
    return [x + width / 2, 20 + y + height / 2];
  };
  const focused = async () => (
    await settle(),
    page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent)
  );
  const log = async () => (await settle(), page.evaluate(() => globalThis.log));
  return { page, settle, centre, focused, log };
}

const WORKED = ['start', 'hints true', 'volume 5', 'mode Hard', 'name Jo w'];

test.each(['mouse', 'touch'])('a menu is worked through by %s', async (device) => {
  const { page, settle, centre, log } = await withMenu({ hasTouch: device === 'touch' });
  for (const name of ['opener', 'start', 'hints', 'volume', 'mode', 'name', 'back']) {
    const place = await centre(name);
    await (device === 'touch' ? page.touchscreen.tap(...place) : page.mouse.click(...place));
    await settle();
    if (name === 'name') await page.keyboard.type('Jo w\n');
  }
  expect(await log()).toEqual(WORKED);
  expect(await page.getByRole('dialog').count()).toBe(0);
});

test('a menu is worked through by keyboard alone, keeps the focus inside, and gives it back', async () => {
  const { page, focused, log } = await withMenu();
  const press = async (keys) => {
    const seen = [];
    for (const key of keys.split(' ')) {
      await page.keyboard.press(key);
      seen.push(await focused());
    }
    return seen;
  };
  expect(await press('Tab Tab Tab Enter Enter ArrowDown Space Tab')).toEqual([
    'before',
    '',
    'Open',
    'Start',
    'Start',
    'Hints',
    'Hints',
    'Volume',
  ]);
  await press('ArrowRight ArrowRight ArrowRight ArrowRight ArrowRight ArrowDown ArrowRight ArrowDown');
  await page.keyboard.type('Jo w\n');
  expect(await press('ArrowDown Tab Shift+Tab Escape Tab')).toEqual(['Back', 'Start', 'Back', 'Open', 'after']);
  expect((await log()).filter((entry) => !/volume [1-4]/.test(entry))).toEqual(WORKED);
});

test('a menu is worked through by role and name, and each widget has its value there', async () => {
  const { page, log } = await withMenu();
  const find = (role, name) => page.getByRole(role, { name });
  // As a screen reader does it: a click with no pointer.
  await find('button', 'Open').dispatchEvent('click');
  await find('button', 'Start').dispatchEvent('click');
  await find('switch', 'Hints').click();
  await find('slider', 'Volume').click();
  await find('spinbutton', 'Mode').press('ArrowLeft');
  await find('textbox', 'Name').fill('Jo w');
  await find('textbox', 'Name').press('Enter');
  expect(await log()).toEqual(WORKED);

  const { nodes } = await (await page.context().newCDPSession(page)).send('Accessibility.getFullAXTree');
  const tree = nodes.filter(
    ({ ignored, role }) => !ignored && /dialog|heading|button|switch|slider|textbox/.test(role.value),
  );
  const checked = ({ properties }) => properties.find(({ name }) => name === 'checked')?.value.value;
  expect(
    tree.map((node) => [node.role.value, node.name.value, node.value?.value ?? checked(node)].join(' ').trim()),
  ).toEqual([
    'dialog Options',
    'heading Options',
    'button Start',
    'switch Hints true',
    'slider Volume 5',
    'spinbutton Mode 2',
    'textbox Name Jo w',
    'button Back',
  ]);
  expect(await find('spinbutton', 'Mode').getAttribute('aria-valuetext')).toBe('Hard');
});

test("a field takes an input method's composition and a paste, and the Enter that ends a composition submits nothing", async () => {
  const { page, settle, log } = await withMenu({ permissions: ['clipboard-read', 'clipboard-write'] });
  await page.getByRole('button').click();
  await page.getByRole('textbox').click();
  const cdp = await page.context().newCDPSession(page);
  await cdp.send('Input.imeSetComposition', { text: 'にほん', selectionStart: 3, selectionEnd: 3 });
  await settle();
  await cdp.send('Input.dispatchKeyEvent', {
    type: 'rawKeyDown',
    code: 'Enter',
    key: 'Enter',
    windowsVirtualKeyCode: 229,
  });
  await cdp.send('Input.insertText', { text: '日本' });
  await page.evaluate(() => navigator.clipboard.writeText('<b>語</b>'));
  await page.keyboard.press('Control+V');
  await page.keyboard.press('Enter');
  expect(await log()).toEqual(['name 日本<b>語</b>']);
});

test("the game's text stays text in the page, and the page is as it was once the engine has been destroyed", async () => {
  const { page, settle } = await withMenu();
  const markup = '<img src=x onerror="log.push(1)">';
  await page.evaluate((text) => {
    new P.Label(scene, { text });
    new P.Slider(scene, { label: text, format: () => text });
    new P.TextField(scene, { label: text, value: text });
  }, markup);
  await settle();
  expect(await page.getByText(markup).count()).toBe(1);
  expect(await page.getByLabel(markup).count()).toBe(2);
  expect(await page.locator('img').count()).toBe(0);
  expect(await page.evaluate(() => (engine.destroy(), canvas.parentElement.children.length))).toBe(1);
});

test('a field that asks for the focus gets the first key, and a key that works a menu does not scroll the page', async () => {
  const { page, settle, log } = await withMenu();
  await page.evaluate(() => void (globalThis.field = new P.TextField(scene, { label: 'Name', autofocus: true })));
  await settle();
  await page.keyboard.type('abc');
  await settle();
  expect(await page.evaluate(() => field.value)).toBe('abc');
  await page.evaluate(() => {
    document.body.style.height = '3000px';
    field.destroy();
    document.activeElement.blur();
    new P.Menu(scene, { items: { Play: () => globalThis.log.push('play') } });
  });
  await settle();
  await page.evaluate(() => document.activeElement.blur());
  await page.keyboard.press('Space');
  expect(await log()).toEqual(['play']);
  expect(await page.evaluate(() => frames(20).then(() => scrollY))).toBe(0);
});

test('the accessibility tree follows its canvas through a scroll and a transform', async () => {
  const { page, settle } = await withMenu();
  await page.evaluate(() => {
    Object.assign(document.body.style, { paddingTop: '900px', height: '2000px' });
    Object.assign(canvas.parentElement.style, { scale: '0.5', transformOrigin: '0 0', paddingLeft: '40px' });
    scrollTo(0, 800);
  });
  await settle();
  expect(await page.getByRole('button').boundingBox()).toEqual({
    x: (40 + 90) / 2,
    y: 120 + 218 / 2,
    width: 90,
    height: 22,
  });
});

test('with two real fingers on a stick and a button, lifting one leaves the other', async () => {
  const { page, settle } = await withMenu({ hasTouch: true });
  await page.evaluate(() => {
    globalThis.actions = new P.Actions(scene, P.playerActions);
    new P.TouchStick(scene, { action: 'move', always: true });
    new P.TouchButton(scene, { action: 'jump', always: true });
  });
  const cdp = await page.context().newCDPSession(page);
  const touch = async (type, ...touchPoints) => {
    await cdp.send('Input.dispatchTouchEvent', { type, touchPoints });
    await settle();
    return page.evaluate(() => ({ move: actions.vector('move'), jump: actions.isDown('jump') }));
  };
  const thumb = { id: 0, x: 80, y: 420 };
  const finger = { id: 1, x: 308, y: 448 };
  await touch('touchStart', thumb);
  expect(await touch('touchMove', Object.assign(thumb, { x: 180 }))).toEqual({ move: [1, 0], jump: false });
  expect(await touch('touchStart', thumb, finger)).toEqual({ move: [1, 0], jump: true });
  expect(await touch('touchEnd', finger)).toEqual({ move: [1, 0], jump: false });
  expect(await touch('touchCancel')).toEqual({ move: [0, 0], jump: false });
});

test("both mouse buttons, a pad that comes and goes, a key's own letter, the cursor and full screen reach the game", async () => {
  const { page, settle } = await withMenu();
  const read = async (code) => (await settle(), page.evaluate(code));
  await read(() => {
    globalThis.actions = new P.Actions(scene, { ...P.playerActions, fire: ['MouseLeft'], aim: ['MouseRight'] });
    new P.Cursor(scene, { visible: false });
    const pad = { index: 1, id: 'Pad', connected: true, axes: [-1, 0, 0, 0], buttons: [{ pressed: true, value: 0 }] };
    navigator.getGamepads = () => (globalThis.unplugged ? [null, null] : [null, pad]);
  });
  const withPad = await read(() => ({
    move: actions.vector('move'),
    jump: actions.isDown('jump'),
    cursor: canvas.style.cursor,
  }));
  expect(withPad).toEqual({ move: [-1, 0], jump: true, cursor: 'none' });
  await read(() => (globalThis.unplugged = true));
  await page.mouse.move(20, 40);
  for (const button of ['right', 'left']) await page.mouse.down({ button });
  expect(await read(() => ['aim', 'fire', 'jump'].map((name) => actions.isDown(name)))).toEqual([true, true, false]);
  await page.mouse.up({ button: 'right' });
  expect(await read(() => ['aim', 'fire'].map((name) => actions.isDown(name)))).toEqual([false, true]);
  await page.mouse.up();

  await read(() => dispatchEvent(new KeyboardEvent('keydown', { code: 'KeyW', key: 'z' })));
  const withKey = await read(() => ({ move: actions.vector('move'), prompt: actions.prompt('move.up') }));
  expect(withKey).toEqual({ move: [0, 1], prompt: 'Z' });

  await read(() => (engine.use(P.InputDevices).fullScreen = true));
  await page.waitForFunction(() => engine.use(P.InputDevices).fullScreen && canvas.width === innerWidth);
  await page.getByRole('button', { name: 'Open' }).click();
  await page.getByRole('dialog').waitFor();
  await read(() => (engine.use(P.InputDevices).fullScreen = false));
  await page.waitForFunction(() => !document.fullscreenElement && canvas.width === 360);
});

test.each([
  ['standard', [-1, 0]],
  ['', [0, 0]],
])('with the mapping "%s", a third axis at its end turns the view by %j', async (mapping, look) => {
  const { page, settle } = await withMenu();
  await page.evaluate((mapping) => {
    globalThis.actions = new P.Actions(scene, P.playerActions);
    navigator.getGamepads = () => [{ index: 0, id: 'Pad', connected: true, mapping, axes: [1, 0, -1, 0], buttons: [] }];
  }, mapping);
  await settle();
  const vectors = await page.evaluate(() => ({ move: actions.vector('move'), look: actions.vector('look') }));
  expect(vectors).toEqual({ move: [1, 0], look });
});

test("a notch and a wish for less motion are the browser's", async () => {
  const page = await openPage('', { reducedMotion: 'reduce' });
  await (
    await page.context().newCDPSession(page)
  ).send('Emulation.setSafeAreaInsetsOverride', { insets: { top: 30, right: 50 } });
  const seen = await page.evaluate(async () => {
    let panel;
    const { canvas } = await stage(
      (scene) => (panel = new P.Panel(scene, { anchor: 'top-right', background: 'red', animate: true })),
      { size: [200, 200] },
    );
    return { rect: panel.screenRect, color: pixel(canvas, 164, 66) };
  });
  // The canvas is far from the screen's right edge.
  expect(seen).toEqual({ rect: { x: 144, y: 46, width: 40, height: 40 }, color: [255, 0, 0] });
});

test('a long list keeps every row in order for screen readers, and a scroll touches only the rows in view', async () => {
  const page = await openPage();
  const scrolled = await page.evaluate(async () => {
    const add = (i) => new P.Button(list, { label: `Row ${i}`, height: 50, visible: i % 2 === 0, onClick() {} });
    const { engine, scene } = await stage(() => {}, { size: [300, 300] });
    globalThis.engine = engine;
    const list = new P.ScrollList(scene, { anchor: 'top-left', width: 200, height: 200, gap: 0, padding: 0 });
    globalThis.rows = Array.from({ length: 600 }, (_, i) => add(i));
    engine.step();
    const observer = new MutationObserver(() => {});
    observer.observe(document.body, { subtree: true, attributes: true, childList: true });
    list.scroll = 50 * 100;
    engine.step();
    return {
      touched: observer.takeRecords().map(({ target }) => target.textContent),
      under: document.elementFromPoint(50, 16 + 75).textContent,
    };
  });
  expect([...new Set(scrolled.touched)].sort()).toEqual([0, 2, 200, 202, 204, 206, 4, 6].map((i) => `Row ${i}`));
  expect(scrolled.under).toBe('Row 202');

  // The focused element must stay where it is as rows appear around it.
  await page.getByRole('button', { name: 'Row 510', exact: true }).focus();
  await page.evaluate(() => {
    engine.step();
    for (const row of rows) row.visible = true;
    engine.step();
  });
  await page.keyboard.press('Tab');
  expect(await page.evaluate(() => (engine.step(), rows.findIndex(({ focused }) => focused)))).toBe(511);
  expect(await page.getByRole('button').allTextContents()).toEqual(Array.from({ length: 600 }, (_, i) => `Row ${i}`));
});
