// An X server with no screen and a virtual touchscreen. WebKit's WebDriver turns touch actions into mouse events, so real
// touches have to come from the display. The protocol is that of X.Org's `inputtest` driver: see inputtestdrv(4).
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';

const SCREEN = { width: 1024, height: 768 };
/** The driver's touch axes run from 0 to this. */
const AXIS_MAX = 0xffff;
const MESSAGE = { version: 0, sync: 1, touch: 6 };
/** XInput 2's event types. */
const TOUCH = { begin: 18, update: 19, end: 20 };
/** Two arrays of 64 doubles, after a flag and a mask. */
const VALUATORS_SIZE = 16 + 2 * 64 * 8;

const configFor = (socket) => `
# Turning AutoAddDevices off would also give the keyboard other key codes than browsers expect.
Section "InputClass"
  Identifier "real devices"
  MatchDevicePath "/dev/input/*"
  Option "Ignore" "true"
EndSection
Section "Device"
  Identifier "video"
  Driver "dummy"
  VideoRam 16384
EndSection
Section "Screen"
  Identifier "screen"
  Device "video"
  DefaultDepth 24
  SubSection "Display"
    Depth 24
    Virtual ${SCREEN.width} ${SCREEN.height}
  EndSubSection
EndSection
Section "InputDevice"
  Identifier "touchscreen"
  Driver "inputtest"
  Option "DeviceType" "Touch"
  Option "SocketPath" "${socket}"
EndSection
Section "ServerLayout"
  Identifier "layout"
  Screen "screen"
  InputDevice "touchscreen" "CorePointer"
EndSection`;

function message(type, bodySize) {
  const bytes = Buffer.alloc(8 + bodySize);
  bytes.writeUInt32LE(bytes.length, 0);
  bytes.writeUInt32LE(type, 4);
  return bytes;
}

/** The server waits for its touchscreen's client before it finishes starting. */
async function connectWhenListening(socketPath, server) {
  while (server.exitCode === null) {
    const socket = connect(socketPath);
    const isOpen = await once(socket, 'connect').catch(() => false);
    if (isOpen) return socket;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error('Xorg did not start. It needs the packages xserver-xorg-core and xserver-xorg-video-dummy.');
}

/** Resolves with the display's name, `touch(phase, id, x, y)` in screen pixels, and `close()`. */
export async function openDisplay() {
  const folder = mkdtempSync(path.join(tmpdir(), 'display-'));
  const socketPath = path.join(folder, 'touch');
  writeFileSync(path.join(folder, 'xorg.conf'), configFor(socketPath));
  const options = ['-config', 'xorg.conf', '-logfile', 'xorg.log', '-displayfd', '3', '-noreset', '-nolisten', 'tcp'];
  const server = spawn('/usr/lib/xorg/Xorg', options, {
    cwd: folder,
    env: { ...process.env, XORGCONFIG: path.join(folder, 'xorg.conf') },
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
  });
  await once(server, 'spawn');
  const named = once(server.stdio[3], 'data');
  const socket = await connectWhenListening(socketPath, server);
  const ask = (bytes) => (socket.write(bytes), once(socket, 'data'));
  const version = message(MESSAGE.version, 4);
  version.writeUInt16LE(1, 8);
  await ask(version);

  return {
    name: `:${String(await named).trim()}`,
    async touch(phase, id, x, y) {
      const bytes = message(MESSAGE.touch, 8 + VALUATORS_SIZE);
      bytes.writeUInt32LE(id, 8);
      bytes.writeUInt32LE(TOUCH[phase], 12);
      bytes.writeUInt8(0b11, 20); // It has the first two axes.
      bytes.writeDoubleLE((x / SCREEN.width) * AXIS_MAX, 32);
      bytes.writeDoubleLE((y / SCREEN.height) * AXIS_MAX, 40);
      socket.write(bytes);
      await ask(message(MESSAGE.sync, 0));
    },
    async close() {
      socket.destroy();
      server.kill();
      await once(server, 'exit');
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
