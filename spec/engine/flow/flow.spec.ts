import { defineFlow, Scene, toMermaid } from 'proscenium';
import { play } from 'proscenium/testing';
import { failure } from '../../support/games.js';

class Title extends Scene {}
class Level extends Scene {
  lives = 3;
  onExit = jest.fn();
}
class Result extends Scene {
  score = this.data.score;
}

const options = {
  start: 'title',
  scenes: { title: Title, level: Level, result: Result },
  routes: {
    title: { play: 'level', quit: null },
    level: { won: 'result', retry: 'level', 2: 'title' },
    result: { 0: null },
  },
};

async function exit(game, ...exit) {
  game.scene.exit(...exit);
  await game.step();
}

test('codes follow their routes, data is handed on, and null ends the run', async () => {
  const game = await play(defineFlow(options));
  await exit(game, 'play');
  await exit(game, 'won', { score: 9 });
  expect(game.scene.score).toBe(9);
  expect(game.result).toBeUndefined();
  await exit(game, 0, 'bye');
  expect(game.scene).toBeUndefined();
  expect(game.result).toBe(0);
  expect(game.engine.exitData).toBe('bye');
  expect(game.transitions).toEqual([
    { from: 'title', code: 'play', to: 'level' },
    { from: 'level', code: 'won', to: 'result', data: { score: 9 } },
    { from: 'result', code: 0, to: null, data: 'bye' },
  ]);
});

test('three exits in one tick are one teardown and one transition, by the first code', async () => {
  const game = await play(defineFlow({ ...options, start: 'level' }));
  const level = game.scene;
  for (const code of [2, 'won', 'retry']) level.exit(code);
  await game.step(5);
  expect(level.onExit).toHaveBeenCalledTimes(1);
  expect(game.transitions).toEqual([{ from: 'level', code: 2, to: 'title' }]);
});

test('a route to the same scene leaves it and enters it afresh', async () => {
  const game = await play(defineFlow({ ...options, start: 'level' }));
  const first = Object.assign(game.scene, { lives: 0 });
  await exit(game, 'retry');
  first.exit('won');
  await game.step();
  expect(first.onExit).toHaveBeenCalledTimes(1);
  expect(game.scene === first).toBe(false);
  expect(game.scene.lives).toBe(3);
  expect(game.transitions.length).toBe(1);
});

test.each([
  [{ start: 'titel' }, /start names the unknown scene "titel"\. Did you mean "title"/],
  [{ routes: { title: { play: 'levle' } } }, /route for "play" from "title".*Did you mean "level"/],
  [{ routes: { title: { play: undefined } } }, /unknown scene undefined/],
  [{ routes: { menu: {} } }, /unknown scene "menu"/],
  [{ failed: 'oops' }, /failed route/],
  [{ scenes: { title: class {} } }, /"title" must be a class that extends Scene/],
  [{ transition: 0.3 }, /such as fade\(\)/],
])('in JavaScript, a flow with %j is refused when it is defined', (change, message) => {
  expect(() => defineFlow({ ...options, ...change })).toThrow(failure('bad-flow', message));
});

test.each(['pley', 'constructor'])('in JavaScript, the unrouted code %s is an error', async (code) => {
  const game = await play(defineFlow(options));
  await expect(exit(game, code)).rejects.toThrow(
    failure('unrouted-exit', new RegExp(`"title" exited with "${code}".*"play"`)),
  );
});

test('in JavaScript, wrong data gives an error that names the hand-over', async () => {
  const unguarded = await play(defineFlow({ ...options, start: 'level' }));
  const handOver = /scene "result".*after "level" exited with "won" and the data/;
  await expect(exit(unguarded, 'won')).rejects.toThrow(failure('game-error', handOver));

  const accepts = { result: (data) => typeof data?.score === 'number' };
  const guarded = await play(defineFlow({ ...options, start: 'level', accepts }));
  await expect(exit(guarded, 'won', { score: 'high' })).rejects.toThrow(failure('bad-flow', handOver));
});

test('a flow prints as a Mermaid diagram, in which any name is plain text', () => {
  const scenes = { state: Title, 'a "b"': Level };
  const routes = { state: { 'go: now;': { to: 'a "b"' } }, 'a "b"': { 1: null } };
  expect(toMermaid(defineFlow({ start: 'state', scenes, routes, failed: 'state' })).split('\n  ')).toEqual([
    'stateDiagram-v2',
    'state "state" as s0',
    'state "a #34;b#34;" as s1',
    '[*] --> s0',
    's0 --> s1: go#58; now#59;',
    's1 --> [*]: 1',
    'note right of s0: after a failed load',
  ]);
});
