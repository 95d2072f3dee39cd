import * as P from 'proscenium';
import { bare, failure, near } from '../../support/games.js';

let game, scene, log;
beforeEach(async () => {
  ({ game, scene } = await bare());
  log = [];
});
const logged = (options, owner = scene) =>
  new P.Health(owner, {
    onDamage: ({ amount }) => log.push(-amount),
    onHeal: ({ amount }) => log.push(amount),
    onDeath: ({ source }) => log.push(`killed by ${source}`),
    ...options,
  });

test.each([
  [30, undefined, 10],
  [30, 'physical', 10],
  [8, 'physical', 0],
  [30, 'fire', 60],
  [30, 'ice', 30],
  [30, 'poison', 0],
  [30, 'constructor', 30],
  [30, 'true', 30],
])('%d of %s damage takes %d', (amount, type, lost) => {
  const health = new P.Health(scene, {
    max: 100,
    armor: 10,
    resistances: { physical: 0.5, fire: 2, poison: 0, true: 0 },
  });
  expect(health.damage(amount, { type })).toEqual(lost);
  expect(health.current).toEqual(100 - lost);
});

test('it heals up to its max, dies once, and stays dead until it is revived', () => {
  const health = logged({ max: 10 });
  const results = [
    health.damage(4),
    health.heal(9),
    health.heal(1),
    health.damage(25, { source: 'a rat' }),
    health.damage(1),
    health.heal(1),
  ];
  expect(results).toEqual([4, 4, 0, 10, 0, 0]);
  expect(log).toEqual([-4, 4, -25, 'killed by a rat']);
  expect(health.dead).toBe(true);
  expect(health.revive(5).fraction).toBe(0.5);
  expect(health.damage(5)).toBe(5);
  expect(log.at(-1)).toBe('killed by undefined');
});

test('there is one death, though a listener hurts it further, and rounding leaves no sliver', () => {
  const health = logged({ max: 1 });
  health.events.on(scene, 'damage', () => health.damage(0.1, { source: 'thorns' }));
  health.damage(0.1);
  expect(log).toEqual([...Array(10).fill(-0.1), 'killed by thorns']);
});

test('nothing hurts it while it is invincible, or in its grace', async () => {
  const health = logged({ invincible: true, grace: 0.1 });
  expect(health.damage(5, { type: 'true' })).toBe(0);
  health.invincible = false;
  for (let tick = 0; tick < 13; tick++) await (health.damage(tick + 1), game.step());
  expect(log).toEqual([-1, -7, -13]);
});

test('knockback is an impulse on its body', () => {
  const body = new P.Body(scene, { shape: { type: 'sphere' }, mass: 4 });
  new P.Health(scene, { body }).damage(1, { knockback: [8, 0, -2] });
  expect(body.getVelocity()).toEqual(near([2, 0, -0.5]));
});

test('it despawns its entity at once, or later unless it is revived', async () => {
  const things = [true, 0.1, 0.1].map((despawn) => new P.Health(new P.Entity(scene), { despawn }));
  const entities = things.map(({ owner }) => owner);
  for (const health of things) health.damage(100);
  await game.step(5);
  expect(entities.map(P.isAlive)).toEqual([false, true, true]);
  things[2].revive();
  await game.step();
  expect(entities.map(P.isAlive)).toEqual([false, false, true]);
});

test('bad numbers are refused, and change nothing', () => {
  const health = new P.Health(scene);
  const calls = [
    () => health.damage(-1),
    () => health.damage(NaN),
    () => health.heal(-1),
    () => health.damage(1, { knockback: [1] }),
    () => (health.max = 0),
  ];
  for (const options of [{ max: 0 }, { resistances: { fire: -1 } }, { despawn: true }])
    calls.push(() => new P.Health(scene, options));
  for (const call of calls) expect(call).toThrow(failure('bad-argument'));
  expect(health.current).toBe(100);
});

test.each(['invulnerableTime', 'grace'])('%s protects it after a hit', async (option) => {
  const health = logged({ [option]: 1 });
  expect(health.damage(10)).toBe(10);
  expect(health.damage(10)).toBe(0);
});
