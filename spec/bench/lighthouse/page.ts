// The whole game, played by the specs' player. Every fourth tick is drawn, and waits for the display, as at 15 frames a second.
import { Engine, Quality } from 'proscenium';
import { flow } from '../../../demos/lighthouse/lighthouse.js';
import { Player } from '../../../demos/lighthouse/spec/player.js';

const canvas = document.querySelector('canvas');
const engine = new Engine({ canvas, clock: 'manual', antialias: false, root: 'assets' });
const { device } = engine.ports;
const DRAWING = { beginPass: device.beginPass, draw: device.draw, endPass: device.endPass };
const NOT_DRAWING = { beginPass() {}, draw() {}, endPass() {} };
const send = (type, code) => canvas.dispatchEvent(new KeyboardEvent(type, { code, bubbles: true }));
let ticks = 0;
let times = [];

const game = {
  get scene() {
    return engine.scene;
  },
  texts: [],
  keyDown: (code) => send('keydown', code),
  keyUp: (code) => send('keyup', code),
  tap: (code) => (game.keyDown(code), game.keyUp(code), game.step()),
  // The focus is on each button that the player wants.
  click: () => game.tap('Enter'),
  async step(count = 1) {
    for (let i = 0; i < count; i++) {
      await engine.ready();
      Object.assign(device, ++ticks % 4 ? NOT_DRAWING : DRAWING);
      engine.step();
      if (ticks % 4 === 0) times.push(await new Promise(requestAnimationFrame));
    }
  },
};

const player = new Player(game);
const CHAPTERS = {
  title: () => game.step(600),
  'opening and harbor': async () => (await game.tap('Enter'), await game.step(800), player.meetKeeper()),
  'three fires': async () => (await player.lightFire(), await player.lightFire(), player.lightFire()),
  'yard and lift': async () => (await player.loadScale(), player.rideLift()),
  vigil: async () => (await player.lightFire(), player.guard()),
  ending: () => game.step(1000),
};

globalThis.playThrough = async () => {
  engine.use(Quality).set('low');
  const chapters = {};
  const failure = engine.run(flow);
  for (const [name, play] of Object.entries(CHAPTERS)) {
    times = [];
    await Promise.race([failure, play()]);
    chapters[name] = times.slice(1).map((time, i) => time - times[i]);
  }
  return chapters;
};
