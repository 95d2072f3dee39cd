import fc from 'fast-check';
import * as P from 'proscenium';
import { bare, failure, near } from '../../support/games.js';

let game, scene, log;
beforeEach(async () => {
  ({ game, scene } = await bare());
  log = [];
});

const grow = (build, board = {}) => new P.BehaviorTree(scene, board, build);
/** An action that gives these results in turn: s, f or r. */
const scripted = (bt, name, results) => {
  let at = 0;
  const act = () => (
    log.push(name),
    { s: 'success', f: 'failure', r: 'running' }[results[Math.min(at++, results.length - 1)]]
  );
  return bt.action(act, () => log.push(`stop ${name}`));
};
async function statuses(tree, ticks) {
  let seen = '';
  while (seen.length < ticks) seen += await game.step().then(() => tree.status[0]);
  return seen;
}

test('a tree of instant leaves is the boolean formula that it reads as', async () => {
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.boolean(),
      fc.tuple(
        fc.constantFrom('selector', 'sequence', 'parallel', 'invert', 'succeed'),
        fc.array(tie('formula'), { minLength: 1, maxLength: 3 }),
      ),
    ),
  }));
  const truth = (f) =>
    typeof f === 'boolean'
      ? f
      : {
          selector: f[1].some(truth),
          sequence: f[1].every(truth),
          parallel: f[1].every(truth),
          invert: !truth(f[1][0]),
          succeed: true,
        }[f[0]];
  const build = (bt, f) =>
    typeof f === 'boolean' ? bt.condition(() => f) : bt[f[0]](...f[1].map((each) => build(bt, each)));
  const formulas = fc.sample(formula, { seed: 9, numRuns: 200 });
  const trees = formulas.map((f) => grow((bt) => build(bt, f)));
  await game.step();
  expect(trees.map(({ status }) => status === 'success')).toEqual(formulas.map(truth));
});

test('a sequence goes on from its running child, and the tree then starts again', async () => {
  const tree = grow((bt) => bt.sequence(scripted(bt, 'a', 's'), scripted(bt, 'b', 'rrsf')));
  expect(await statuses(tree, 4)).toBe('rrsf');
  expect(log.join('')).toBe('abbbab');
});

test('an earlier branch interrupts a later, which is reset and starts from its top', async () => {
  const tree = grow((bt) =>
    bt.selector(
      bt.guard((board) => board.alarm, scripted(bt, 'flee', 'r')),
      bt.sequence(
        scripted(bt, 'set out', 's'),
        bt.parallel(bt.wait(3 / 60), scripted(bt, 'hum', 'rrrrrs')),
        scripted(bt, 'arrive', 's'),
      ),
    ),
  );
  for (const alarm of [false, false, true, false, false, false, false]) {
    tree.blackboard.alarm = alarm;
    await game.step();
  }
  expect(log.join()).toBe('set out,hum,hum,flee,stop hum,stop flee,set out,hum,hum,hum,hum,arrive');
});

test.each([
  [(bt) => bt.parallel(1, scripted(bt, 'a', 'r'), scripted(bt, 'b', 'rs')), 'rs', 'a,b,a,b,stop a'],
  [(bt) => bt.parallel(scripted(bt, 'a', 'r'), scripted(bt, 'b', 'rf')), 'rf', 'a,b,a,b,stop a'],
  [(bt) => bt.parallel(scripted(bt, 'a', 's'), scripted(bt, 'b', 'rs')), 'rs', 'a,b,b'],
  [(bt) => bt.timeout(scripted(bt, 'a', 'r'), 2 / 60), 'rrf', 'a,a,stop a'],
  [(bt) => bt.timeout(scripted(bt, 'a', 'rs'), 2 / 60), 'rs', 'a,a'],
  [(bt) => bt.repeat(scripted(bt, 'a', 'srss'), 3), 'rrrs', 'a,a,a,a'],
  [(bt) => bt.repeat(scripted(bt, 'a', 'ssf')), 'rrf', 'a,a,a'],
  [(bt) => bt.wait(0.05), 'rrrs', ''],
  [(bt) => bt.sequence(bt.invert(bt.has('x')), bt.set('x', 0)), 'sf', ''],
])('node %#', async (build, expected, calls) => {
  expect(await statuses(grow(build), expected.length)).toEqual(expected);
  expect(log.join()).toEqual(calls);
});

test('one node can be in two places, each with a state of its own', async () => {
  const tree = grow((bt) => ((pause) => bt.parallel(pause, bt.sequence(pause, pause)))(bt.wait(2 / 60)));
  expect(await statuses(tree, 5)).toBe('rrrrs');
});

test('what is running is interrupted by a reset, and as the tree is destroyed, even from inside', async () => {
  const tree = grow((bt) =>
    bt.parallel(scripted(bt, 'a', 'r'), bt.repeat(bt.action((board) => void (board.quit && tree.destroy())))),
  );
  await game.step();
  tree.reset();
  tree.blackboard.quit = true;
  await game.step(3);
  expect(log.join()).toBe('a,stop a,a,stop a');
});

test('no action runs after one has destroyed its entity', async () => {
  const owner = new P.Entity(scene);
  new P.BehaviorTree(owner, {}, (bt) =>
    bt.sequence(
      bt.action(() => owner.destroy()),
      scripted(bt, 'a', 's'),
    ),
  );
  await game.step(2);
  expect(log).toEqual([]);
});

describe('moveTo', () => {
  const floor = () => new P.Body(scene, { shape: { type: 'plane' }, type: 'static', friction: 0 });
  test.each([
    ['node', () => new P.SceneNode(scene)],
    ['kinematic body', () => new P.Body(scene, { shape: { type: 'sphere' }, type: 'kinematic' })],
    [
      'dynamic body',
      () => floor() && new P.Body(scene, { shape: { type: 'box' }, position: [0, 0.5, 0], linearDamping: 0 }),
    ],
    ['character', () => floor() && new P.CharacterController(scene)],
  ])('takes a %s there at its speed, and stops', async (_, make) => {
    const mover = make();
    const tree = grow((bt) => bt.moveTo(mover, 'goal', { speed: 2, within: 1 }), { goal: [3, 0, 4] });
    expect((await statuses(tree, 140)).indexOf('s')).toBeCloseTo(120, -0.5);
    expect([0, 2].map((axis) => mover.getPosition()[axis])).toEqual(near([2.4, 3.2], 1));
  });

  test('fails with no goal, or one that has been destroyed', async () => {
    const mover = new P.SceneNode(scene);
    const goal = new P.SceneNode(scene, { position: [9, 0, 0] });
    const tree = grow((bt) => bt.moveTo(mover, 'goal'));
    let seen = '';
    for (const change of [() => {}, () => (tree.blackboard.goal = goal), () => goal.destroy()])
      seen += await (change(), statuses(tree, 1));
    expect(seen).toBe('frf');
  });
});

test('a wrong node or result is an error that says where', async () => {
  expect(() => grow((bt) => bt.sequence(() => true))).toThrow(failure('bad-argument', /action/));
  grow((bt) => bt.action(() => 'done'));
  await expect(game.step()).rejects.toEqual(failure('bad-argument', /BehaviorTree.*"running"/));
});
