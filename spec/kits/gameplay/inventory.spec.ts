import fc from 'fast-check';
import * as P from 'proscenium';
import { bare, failure } from '../../support/games.js';

const items = P.defineItems({
  coin: { type: 'material', maxStack: 7, model: 'cube' },
  feather: { weight: 0.1 },
  sword: { type: 'equipment', maxStack: 1, weight: 3 },
  potion: { maxStack: 3, weight: 0.5, onUse: (hero) => hero.thirsty },
});

let game, scene;
beforeEach(async () => ({ game, scene } = await bare()));
const contents = ({ slots }) => slots.map((stack) => (stack ? `${stack.count} ${stack.item}` : '-')).join(', ');

test('it tops stacks up, then fills slots, and says how many fitted', () => {
  const bag = new P.Inventory(scene, items, { slots: 4 });
  expect(bag.add('coin', 3)).toBe(3);
  expect(bag.add('sword')).toBe(1);
  expect(bag.add('coin', 100)).toBe(18);
  expect(bag.add('sword')).toBe(0);
  expect(bag.remove('coin', 22)).toBe(false);
  expect(bag.remove('coin', 9)).toBe(true);
  expect(contents(bag)).toBe('7 coin, 1 sword, 5 coin, -');
  expect(bag.move(0, 2)).toBe(2);
  expect(bag.move(2, 3, 1)).toBe(1);
  expect(bag.move(0, 1, 2)).toBe(0);
  expect(bag.move(0, 1)).toBe(5);
  expect(contents(bag)).toBe('1 sword, 5 coin, 6 coin, 1 coin');
});

test('weight is a limit too, whatever the rounding', () => {
  const bag = new P.Inventory(scene, items, { maxWeight: 0.7 });
  expect(bag.add('sword')).toBe(0);
  expect(bag.add('feather', 4)).toBe(4);
  expect(bag.add('feather', 9)).toBe(3);
  expect(bag.add('coin', 9)).toBe(9);
});

test('using uses up a consumable, unless it was of no use', () => {
  const bag = new P.Inventory(scene, items);
  const used = [];
  bag.events.on(scene, 'use', ({ item }) => used.push(item));
  for (const item of ['potion', 'sword']) bag.add(item);
  expect([false, true, true].map((thirsty) => bag.use('potion', { thirsty }))).toEqual([false, true, false]);
  expect(bag.use('sword')).toBe(true);
  expect(bag.count('sword')).toBe(1);
  expect(used).toEqual(['potion', 'sword']);
});

test('a collector takes what is within its radius and fits, and not what it has just dropped', async () => {
  const bag = new P.Inventory(scene, items, { slots: 1 });
  const hero = new P.SceneNode(scene);
  const collector = new P.Collector(scene, bag, hero);
  const pile = new P.Pickup(scene, { item: 'coin', count: 9, position: [3, 0, 0] });
  const countAt = async (x) => (hero.setPosition(x, 0, 0), await game.step(), bag.count('coin'));
  expect(await countAt(1.49)).toBe(0);
  expect(await countAt(1.5)).toBe(7);
  expect(pile.count).toBe(2);
  await countAt(-9);
  expect(collector.drop('coin', 8)).toBeUndefined();
  expect(collector.drop('coin', 4).node).toEqual(expect.any(P.Mesh));
  expect(await countAt(-9)).toBe(3);
  expect(await countAt(-6)).toBe(3);
  expect(await countAt(-9)).toBe(7);
  expect(P.findAll(scene, P.Pickup)).toEqual([pile]);
});

test('no run of calls makes or loses an item, or passes a limit', async () => {
  const item = fc.constantFrom(...Object.keys(items));
  const small = fc.nat(9);
  const call = fc.tuple(
    fc.constantFrom('add', 'add', 'remove', 'use', 'move', 'transfer', 'drop', 'walk', 'reload'),
    fc.nat(1),
    item,
    small,
    fc.nat(3),
    fc.nat(3),
  );
  const property = fc.asyncProperty(fc.array(call, { maxLength: 40, size: 'max' }), async (calls) => {
    const owner = new P.Entity(scene);
    const bags = [4, Infinity].map((maxWeight) => new P.Inventory(owner, items, { slots: 4, maxWeight }));
    const nodes = bags.map(() => new P.SceneNode(owner));
    const hands = bags.map((bag, i) => new P.Collector(owner, bag, nodes[i]));
    const made = { coin: 0, feather: 0, sword: 0, potion: 0 };
    // A listener that moves items while it is being told of a move.
    bags[1].events.on(owner, 'add', ({ item }) => item === 'coin' && bags[1].transfer(bags[0], 'feather', 1));
    for (const [what, who, key, count, from, to] of calls) {
      const bag = bags[who];
      if (what === 'add') made[key] += bag.add(key, count);
      if (what === 'remove') made[key] -= bag.remove(key, count) ? count : 0;
      if (what === 'use') made[key] -= Number(bag.use(key, { thirsty: from > 1 }) && items[key].type === 'consumable');
      if (what === 'move') bag.move(from, to, count || undefined);
      if (what === 'transfer') bag.transfer(bags[1 - who], key, count);
      if (what === 'drop') hands[who].drop(key, from + 1);
      if (what === 'reload') bag.restore(JSON.parse(JSON.stringify(bag.save())));
      if (what === 'walk') await (nodes[who].setPosition(2 * (from % 2), 0, 0), game.step());
      const found = { coin: 0, feather: 0, sword: 0, potion: 0 };
      const stacks = bags.flatMap(({ slots }) => slots.filter(Boolean));
      for (const stack of [...stacks, ...P.findAll(scene, P.Pickup)]) found[stack.item] += stack.count;
      expect(found).toEqual(made);
      expect(
        stacks.every((stack) => stack.count > 0 && stack.count <= items[stack.item].maxStack) && bags[0].weight < 4.001,
      ).toBe(true);
    }
    for (const thing of [owner, ...P.findAll(scene, P.Pickup)]) thing.destroy();
  });
  await fc.assert(property, { seed: 9, numRuns: 60 });
});

test('a save from when there were more slots loses nothing, and a bad one changes nothing', () => {
  const bag = new P.Inventory(scene, items, { slots: 1 });
  bag.restore([null, { item: 'coin', count: 20 }, null]);
  expect(() =>
    bag.restore([
      { item: 'sword', count: 1 },
      { item: 'swrod', count: 1 },
    ]),
  ).toThrow(failure('unknown-name', /"sword"/));
  expect(contents(bag)).toBe('-, 20 coin');
  expect(bag.roomFor('coin')).toBe(7);
});

test('bad items and counts are refused', () => {
  const bag = new P.Inventory(scene, items);
  expect(() => P.defineItems({ a: { maxstack: 1 } })).toThrow(failure('unknown-name', /"maxStack"/));
  expect(() => bag.add('toString')).toThrow(failure('unknown-name'));
  for (const count of [-1, 0.5, NaN]) expect(() => bag.add('coin', count)).toThrow(failure('bad-argument'));
});
