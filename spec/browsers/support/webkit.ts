// WebKitGTK's MiniBrowser, through WebKitWebDriver (W3C WebDriver).
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { openDisplay } from './display.js';

/** WebDriver's characters for keys that type none. */
const KEYS = { ArrowUp: '\uE013', ArrowDown: '\uE015', Enter: '\uE006', Escape: '\uE00C', Space: ' ' };

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

function findMiniBrowser() {
  const usual = readdirSync('/usr/lib').map((folder) => `/usr/lib/${folder}/webkit2gtk-4.1/MiniBrowser`);
  const found = process.env.WEBKIT_PATH ?? usual.find(existsSync);
  if (!found) throw new Error('No MiniBrowser was found. Install webkit2gtk-driver, or set WEBKIT_PATH.');
  return found;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export async function launchWebKit() {
  const binary = findMiniBrowser();
  const display = await openDisplay();
  const port = await freePort();
  const driver = spawn('WebKitWebDriver', [`--port=${port}`, '--host=127.0.0.1'], {
    env: { ...process.env, DISPLAY: display.name, LIBGL_ALWAYS_SOFTWARE: '1' },
    stdio: 'ignore',
  });
  await once(driver, 'spawn');

  async function request(method, route, body) {
    const response = await fetch(`http://127.0.0.1:${port}${route}`, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  }
  while (!(await request('GET', '/status').catch(() => false))) await pause(50);
  const alwaysMatch = { timeouts: { script: 200_000 }, 'webkitgtk:browserOptions': { binary, args: ['--automation'] } };
  const { sessionId } = await request('POST', '/session', { capabilities: { alwaysMatch } });
  const post = (route, body = {}) => request('POST', `/session/${sessionId}${route}`, body);

  async function evaluate(run, argument) {
    const script = `const [argument, done] = arguments;
      (async () => (${run})(argument))().then((value) => done({ value }), (error) => done({ thrown: String(error) }));`;
    const { value, thrown } = await post('/execute/async', { script, args: [argument ?? null] });
    if (thrown) throw new Error(thrown);
    return value ?? undefined;
  }

  const [, innerHeight] = await evaluate(() => [globalThis.innerWidth, globalThis.innerHeight]);
  const toolbarHeight = (await request('GET', `/session/${sessionId}/window/rect`)).height - innerHeight;
  let lastFinger = 0;

  return {
    /** Its window is at least 447 pixels wide, and always has the touchscreen. */
    async open(url, { width, height }) {
      await post('/window/rect', { x: 0, y: 0, width, height: height + toolbarHeight });
      await post('/url', { url });
      let isInFrame = false;
      const enterFrame = async () => (await post('/frame', { id: 0 }), (isInFrame = true));
      async function inTopPage(work) {
        await post('/frame', { id: null });
        const result = await work();
        if (isInFrame) await enterFrame();
        return result;
      }
      const sendKey = (type, code) => {
        const value = KEYS[code] ?? code.replace('Key', '').toLowerCase();
        return post('/actions', { actions: [{ type: 'key', id: 'keyboard', actions: [{ type, value }] }] });
      };
      return {
        evaluate,
        enterFrame,
        evaluateInTopPage: (run) => inTopPage(() => evaluate(run)),
        reload: () => ((isInFrame = false), post('/refresh')),
        keyDown: (code) => sendKey('keyDown', code),
        keyUp: (code) => sendKey('keyUp', code),
        async click(x, y) {
          const move = { type: 'pointerMove', x: Math.round(x), y: Math.round(y) };
          const actions = [move, { type: 'pointerDown', button: 0 }, { type: 'pointerUp', button: 0 }];
          await post('/actions', { actions: [{ type: 'pointer', id: 'mouse', actions }] });
        },
        async touch(x, y) {
          const id = ++lastFinger;
          const send = (phase) => display.touch(phase, id, x, y + toolbarHeight);
          await send('begin');
          return { move: (...to) => (([x, y] = to), send('update')), lift: () => send('end') };
        },
        screenshot: async () =>
          Buffer.from(await inTopPage(() => request('GET', `/session/${sessionId}/screenshot`)), 'base64'),
        close: () => post('/url', { url: 'about:blank' }),
      };
    },
    takeComplaints: () => [],
    async close() {
      await request('DELETE', `/session/${sessionId}`);
      driver.kill();
      await display.close();
    },
  };
}
