import { addTag, DebugConsole, Entity, idOf, Mesh, Overlay } from 'proscenium';
import { actor, bare, flush, leave } from '../../support/games.js';

class Runner extends Entity {
  speed = 2;
  name = 'Pip';
  ticks = 0;
  mesh = new Mesh(this, 'cube', { position: [1, 2, 3] });
  get double() {
    return 2 * this.speed;
  }
  onForward() {
    this.ticks++;
  }
}

let game, scene, console, runner, id;
beforeEach(async () => {
  ({ game, scene } = await bare());
  console = game.engine.use(DebugConsole);
  runner = new Runner(scene);
  id = idOf(runner);
});
const enter = async (line) => (await game.type(line), game.tap('Enter'));
const typed = () => game.widgets.find(({ role }) => role === 'textbox').value;

test('the backquote opens and closes it, over a modal overlay too, and the game gets none of the typing', async () => {
  const seen = [];
  actor(scene, { onForward: () => scene.input.isDown('KeyW') && seen.push('W') });
  await game.tap('Backquote');
  await game.tap('KeyW');
  expect(game.focused).toBe('Command');
  expect(seen).toEqual([]);
  expect(runner.ticks).toBe(2);
  Object.assign(new Overlay(scene), { modal: true });
  await game.step(2);
  await enter('get scene.background');
  expect(game.texts.slice(-3)).toEqual(['> get scene.background', '"black"', 'Command']);
  await game.tap('Backquote');
  expect(console.open).toBe(false);
  expect(game.texts).toEqual([]);
});

test('a command that throws or rejects prints its error, leaves nothing half made, and the game goes on', async () => {
  class Broken extends Entity {
    part = JSON.parse('{');
    onForward() {
      this.part.move();
    }
  }
  console.command(scene, 'spawn', () => new Broken(scene));
  console.command(scene, 'later', () => Promise.reject(new Error('No luck')));
  await game.tap('Backquote');
  const { ticks } = runner;
  await enter('spawn');
  await enter('later');
  await flush();
  await game.step(3);
  expect(game.texts.slice(-5, -1)).toEqual(['> spawn', expect.stringMatching(/JSON/), '> later', 'No luck']);
  expect(runner.ticks - ticks).toBe(7);
  expect(console.run('entities Broken')).toBe('None.');
});

test('the arrows go through the history and back to the draft, and Tab completes', async () => {
  await game.tap('Backquote');
  for (const line of ['fps', 'help', 'help']) await enter(line);
  await game.type('ins');
  const seen = [];
  for (const code of ['ArrowUp', 'ArrowUp', 'ArrowUp', 'ArrowDown', 'ArrowDown', 'Tab']) {
    await game.tap(code);
    seen.push(typed());
  }
  expect(seen).toEqual(['help', 'fps', 'fps', 'help', 'ins', 'inspect ']);
  expect([`get ${id}.sp`, 'c', 'entities Ru', 'zzz'].map((line) => console.complete(line))).toEqual([
    `get ${id}.speed`,
    'c',
    'entities Runner',
    'zzz',
  ]);
  expect(console.log.at(-1)).toBe('clear  components');
  console.command(scene, 'give', { run: () => {}, complete: () => ['magic wand', 'magic hat', 'rope'] });
  expect(['give ma', 'give "magic w', 'give '].map((line) => console.complete(line))).toEqual([
    'give "magic ',
    'give "magic wand"',
    'give ',
  ]);
});

test('the built-in commands list, read and change the game', async () => {
  addTag(runner, 'hero');
  await game.step(30);
  const answers = {
    help: /help .*\nentities .*\ncomponents .*\ninspect .*\nget .*\nset [^]*fps .*\nclear/,
    entities: /^ +1 {2}Runner$/,
    'entities hero': new RegExp(`^Runner ${id}$`),
    components: /1 {2}Mesh/,
    [`components ${id}`]: /^Mesh at \[1, 2, 3]$/,
    [`inspect ${id}`]: /speed: 2\n {2}name: "Pip"\n[^]*double: 4$/,
    fps: /^60.0 fps.*16.7 ms/,
    [`set ${id}.speed 5.5`]: /= 5.5$/,
    [`set ${id}.name "Old Tom"`]: /= "Old Tom"$/,
    [`set ${id}.mesh.opacity 0.5`]: /= 0.5$/,
    [`set ${id}.speed fast`]: /must be a number/,
    [`set ${id}.mesh.opacity 7`]: /from 0 to 1/,
    [`set ${id}.double 1`]: /is read-only/,
    [`get ${id}.sped`]: /Did you mean "speed"/,
    'set scene.__proto__.polluted 1': /no field "__proto__"/,
    'set scene.constructor 1': /no field "constructor"/,
    'get 9999': /Nothing is called "9999"/,
    hlep: /Did you mean "help"/,
  };
  for (const [line, answer] of Object.entries(answers)) expect(console.run(line)).toMatch(answer);
  expect(runner.speed).toBe(5.5);
  expect(runner.name).toBe('Old Tom');
  expect(runner.mesh.opacity).toBe(0.5);
  console.run('clear');
  expect(console.log).toEqual([]);
});

test('commands, watches and exposed objects go with their owner', async () => {
  console.command(scene, 'say', (words) => words.join('|'));
  console.expose(scene, 'hero', runner);
  console.watch(scene, 'broken', () => runner.missing.field);
  console.run('watch hero.ticks');
  await game.step(3);
  expect(console.run('say a "b c"')).toBe('a|b c');
  expect(game.texts).toEqual([expect.stringMatching(/^broken: Cannot read.*\nhero.ticks: 2$/)]);
  console.run('unwatch hero.ticks');
  await leave(game);
  await game.step();
  expect(console.run('say')).toEqual(expect.stringMatching(/No command/));
  expect(console.run('get hero')).toEqual(expect.stringMatching(/Nothing is called/));
  expect(game.texts).toEqual([]);
});
