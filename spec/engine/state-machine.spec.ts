import { Entity, StateMachine } from 'proscenium';
import { bare, failure } from '../support/games.js';

async function machine(more = {}) {
  const { game, scene } = await bare();
  const log = [];
  const state = (name) => ({
    enter: () => log.push(`enter ${name}`),
    forward: () => log.push(name),
    exit: () => log.push(`exit ${name}`),
  });
  const owner = new Entity(scene);
  return {
    game,
    log,
    owner,
    states: new StateMachine(owner, { idle: state('idle'), run: state('run'), ...more }, 'idle'),
  };
}

test('current is set at once, the first enter waits for the commit, and go acts at once', async () => {
  const { game, log, states } = await machine();
  expect(states.current).toBe('idle');
  expect(log).toEqual([]);
  await game.step();
  states.go('run');
  states.go('run');
  expect(log).toEqual(['enter idle', 'idle', 'exit idle', 'enter run', 'exit run', 'enter run']);
});

test('the last state is left when the owner is destroyed, and a state never entered is not', async () => {
  const { game, log, states, owner } = await machine();
  states.go('run');
  owner.destroy();
  await game.step();
  states.go('idle');
  expect(log).toEqual(['enter run', 'exit run']);
});

test('enter may move on, but exit may not', async () => {
  const { states } = await machine({
    hop: { enter: () => states.go('run') },
    stuck: { exit: () => states.go('idle') },
  });
  states.go('hop');
  expect(states.current).toBe('run');
  states.go('stuck');
  expect(() => states.go('run')).toThrow(failure('busy'));
});

test('an unknown state suggests the nearest, and changes nothing', async () => {
  const { states, owner } = await machine();
  expect(() => states.go('rnu')).toThrow(failure('unknown-name', /Did you mean "run"/));
  expect(() => new StateMachine(owner, { a: {} }, 'toString')).toThrow(failure('unknown-name'));
  expect(states.current).toBe('idle');
});
