import fc from 'fast-check';
import {
  addTag,
  Component,
  countAll,
  Entity,
  findAll,
  findById,
  findOne,
  idOf,
  isAlive,
  Mesh,
  Overlay,
  removeTag,
  tagsOf,
} from 'proscenium';
import { bare, failure, leave } from '../../support/games.js';

class Enemy extends Entity {}
class Boss extends Enemy {}

test('through any making, tagging and destroying, each query agrees with a plain list', async () => {
  const step = fc.tuple(
    fc.constantFrom('make', 'make', 'make', 'destroy', 'tag', 'untag', 'tick', 'ask'),
    fc.nat(),
    fc.nat(),
  );
  const check = async (steps) => {
    const { game, scene, engine } = await bare();
    const owners = [scene, engine, new Overlay(scene)];
    const made = [];
    const tagged = new Set();
    const isUnder = ({ parent }, within) =>
      within === engine ||
      parent === within ||
      (parent === owners[2] && within === scene) ||
      (parent.parent && isUnder(parent, within));
    for (const [what, a, b] of [...steps, ['ask', 0, 1]]) {
      const live = made.filter(isAlive);
      const thing = live[a % live.length];
      const owner = [...owners, ...live][a % (3 + live.length)];
      const Class = [Entity, Enemy, Boss][b % 3];
      if (what === 'make') made.push(Object.assign(new Class(owner), { parent: owner }));
      if (what === 'destroy') thing?.destroy();
      if (what === 'tag' && thing) tagged.add(addTag(thing, 'red'));
      if (what === 'untag' && thing) {
        removeTag(thing, 'red');
        tagged.delete(thing);
      }
      if (what === 'tick') await game.step();
      if (what !== 'ask') continue;
      const inside = live.filter((each) => isUnder(each, owner));
      expect(findAll(owner, Class).map(idOf)).toEqual(inside.filter((each) => each instanceof Class).map(idOf));
      expect(findAll(owner, 'red').map(idOf)).toEqual([...tagged].filter((each) => inside.includes(each)).map(idOf));
      for (const each of made) expect(findById(owner, idOf(each)) === each).toBe(inside.includes(each));
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 80 }), check), { seed: 8, numRuns: 60 });
});

test('components are found too, and nothing of a scene that has left', async () => {
  const { game, scene, engine } = await bare();
  const boss = addTag(new Boss(scene), 'big');
  const mesh = addTag(new Mesh(boss, 'cube'), 'big');
  expect(findOne(scene, Mesh)).toEqual(mesh);
  expect(findOne(boss, Component)).toEqual(mesh);
  expect(findOne(engine, Enemy, 'big')).toEqual(boss);
  expect(countAll(scene, 'big')).toBe(2);
  expect(countAll(scene, Component)).toBe(2);
  expect(tagsOf(boss)).toEqual(['big']);
  expect(() => findAll(scene, Map)).toThrow(failure('bad-argument', /class of entities/));
  expect(() => addTag({}, 'big')).toThrow(failure('bad-argument', /entity or a component/));
  await leave(game);
  expect(countAll(engine, Mesh)).toBe(0);
  expect(countAll(engine, 'big')).toBe(0);
  expect(findById(engine, idOf(boss))).toBeUndefined();
});

test('an entity that owns a great deal gives the same answer each time that it is asked, as objects come and go', async () => {
  const { scene } = await bare();
  class Guard extends Entity {}
  const level = new Entity(scene);
  const rooms = Array.from({ length: 200 }, () => new Entity(level));
  let guards = [new Guard(rooms[150]), new Guard(level)];
  new Guard(scene);
  for (const room of rooms.slice(0, 4)) {
    expect(findAll(level, Guard).map(idOf)).toEqual(guards.map(idOf));
    guards[0].destroy();
    guards = [guards[1], new Guard(room)];
  }
});
