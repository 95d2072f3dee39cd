import fc from 'fast-check';
import * as P from 'proscenium';
import * as G from 'proscenium/graphs';
import { failure, near, rise } from '../../support/games.js';
import { lattice, viewing } from '../../support/graphs.js';

const idsOf = (nodes) => nodes.map(({ id }) => id).sort();

async function drag(game, from, to, button = 0) {
  for (const [type, [x, y]] of [
    ['pointerdown', from],
    ['pointermove', to],
    ['pointerup', to],
  ]) {
    game.platform.send({ type, x, y, button });
    await game.step();
  }
}

test('10,000 nodes and 60,000 links are two draws, a still frame uploads none of them, and moving a hub uploads two rows', async () => {
  const nodes = Array.from({ length: 10_000 }, (_, i) => ({
    id: `${i}`,
    position: [i % 100, Math.floor(i / 100)],
    color: 'red',
  }));
  const links = Array.from({ length: 60_000 }, (_, i) => ({
    source: `${i % 10_000}`,
    target: `${i % 6 ? (i * 7919) % 10_000 : 5000}`,
  }));
  const { game, view } = await viewing(new G.Graph({ nodes, links }), { labels: false });
  const still = await rise(game, 'bytesUploaded');
  expect(game.engine.stats).toMatchObject({ drawCalls: 2, triangles: 140_000 });
  expect(view.graph.degreeOf('5000')).toBeGreaterThan(9000);
  expect(still).toBeLessThan(1000);
  view.move('5000', [50.5, 50.5, 0]);
  // A record can lie across two rows of 16 kB.
  expect((await rise(game, 'bytesUploaded')) - still).toBeLessThanOrEqual(4096 + 2 * 16_384);
});

test('labels are one more draw, for what is near, and never for what is small, off screen or dimmed', async () => {
  const { game, view, at } = await viewing(lattice(60));
  expect(game.texts).toEqual([]);
  view.camera.magnify(12);
  await game.step();
  const isOnScreen = (id) => view.camera.covers(...at(id));
  expect(game.texts.length).toBe(40);
  expect(game.texts.every(isOnScreen)).toBe(true);
  expect(game.engine.stats.drawCalls).toBe(3);
  view.highlight(['30,30']);
  await game.step();
  expect(game.texts.sort()).toEqual(['29,30', '30,29', '30,30', '30,31', '31,30']);
  view.visible = false;
  await game.step();
  expect(game.texts).toEqual([]);
  expect(game.engine.stats.triangles).toBe(0);
});

test.each([2, 3])('in %d dimensions, picking agrees with the camera', async (dimensions) => {
  const random = new P.Random(5);
  const nodes = Array.from({ length: 60 }, (_, i) => ({
    id: `${i}`,
    size: 0.01,
    position: [0, 0, 0].map((_, axis) => (axis < dimensions ? random.range(-9, 9) : 0)),
  }));
  const { view, at } = await viewing(new G.Graph({ nodes, links: [{ source: '0', target: '1' }] }));
  view.camera.orbit(0.7, -0.4).slide(30, 10);
  expect(view.dimensions).toEqual(dimensions);
  expect(nodes.map(({ id }) => view.nodeAt(...at(id)).id)).toEqual(nodes.map(({ id }) => id));
  expect(view.nodeAt(1, 1)).toBeUndefined();
  const inside = nodes.filter(({ id }) => at(id)[0] > 500 && at(id)[0] < 700 && at(id)[1] < 400);
  expect(idsOf(view.nodesIn(700, 400, 500, -1e4))).toEqual(idsOf(inside));
  expect(inside.length > 3).toBe(true);
  const [x, y] = at('0').map((part, axis) => (part + at('1')[axis]) / 2);
  expect(view.linkAt(x + 2, y)?.index).toBe(0);
  expect(view.linkAt(x + 30, y + 30) ?? view.linkAt(x - 30, y + 30)).toBeUndefined();
});

describe('the controls', () => {
  test('on a flat graph a drag pans, and the wheel and a pinch zoom about where they are', async () => {
    const { game, view, at } = await viewing(lattice(5));
    const [x, y] = at('1,1');
    await drag(game, [20, 20], [50, 60]);
    expect(at('1,1')).toEqual(near([x + 30, y + 40]));
    const { zoom } = view.camera;
    game.platform.send({ type: 'pointermove', x: x + 30, y: y + 40 });
    game.platform.send({ type: 'wheel', delta: -400 });
    await game.step();
    expect(at('1,1')).toEqual(near([x + 30, y + 40]));
    expect(view.camera.zoom).toBeCloseTo(2 * zoom, 6);
    const fingers = [-40, 40].map((dx) => game.touch(x + 30 + dx, y + 40));
    await game.step(2);
    fingers.forEach((finger, i) => finger.move(x + 30 + [-20, 20][i], y + 40));
    await game.step();
    expect(at('1,1')).toEqual(near([x + 30, y + 40]));
    expect(view.camera.zoom).toBeCloseTo(zoom, 6);
    expect(view.selection).toHaveLength(0);
  });

  test('on a deep one a drag orbits, and the other button pans', async () => {
    const { game, view, at } = await viewing(lattice(5), { dimensions: 3 });
    const middle = at('2,2');
    const corner = at('4,2');
    await drag(game, [20, 20], [120, 20]);
    expect(at('2,2')).toEqual(near(middle));
    expect(at('4,2')[0] < corner[0] - 20).toBe(true);
    await drag(game, [20, 20], [30, 50], 2);
    expect(at('2,2')).toEqual(near([middle[0] + 10, middle[1] + 30]));
    expect(view.selection).toEqual([]);
  });

  test('hover, click, Shift and a box select, and say so', async () => {
    const onHover = jest.fn();
    const onSelect = jest.fn();
    const { game, view, at } = await viewing(lattice(5), {}, { onHover, onSelect });
    await game.clickAt(...at('1,1'));
    expect(view.hovered.id).toBe('1,1');
    expect(onHover.mock.calls.at(-1)[0].id).toBe('1,1');
    expect(idsOf(view.selection)).toEqual(['1,1']);
    game.keyDown('ShiftLeft');
    await drag(
      game,
      at('3,3').map((part, axis) => part + [-60, 60][axis]),
      at('4,4').map((part, axis) => part + [60, -60][axis]),
    );
    await game.clickAt(...at('4,4'));
    expect(idsOf(view.selection)).toEqual(['1,1', '3,3', '3,4', '4,3']);
    game.keyUp('ShiftLeft');
    await game.step();
    await game.clickAt(5, 5);
    expect(view.hovered).toBeUndefined();
    expect(onSelect.mock.calls.map(([nodes]) => nodes.length)).toEqual([1, 5, 4, 0]);
  });

  test.each([2, 3])(
    'in %d dimensions a dragged node stays under the pointer, and takes the selection along',
    async (dimensions) => {
      const onDrop = jest.fn();
      const { game, view, at } = await viewing(lattice(5), { dimensions }, { onDrop });
      view.camera.orbit(0.5, 0.3);
      view.select(['0,0', '1,0']);
      const still = view.positionOf('2,0');
      await drag(game, at('0,0'), [200, 300]);
      expect(at('0,0')).toEqual(near([200, 300]));
      expect(view.positionOf('2,0')).toEqual(still);
      expect(idsOf(onDrop.mock.calls[0][0])).toEqual(['0,0', '1,0']);
      expect(view.positionOf('1,0').map((part, axis) => part - view.positionOf('0,0')[axis])).toEqual(near([10, 0, 0]));
    },
  );

  test('find unfolds a node, selects it and brings it to the middle, with its neighbours named', async () => {
    const { game, view, controls, at } = await viewing(lattice(60));
    view.fold(2);
    expect(controls.find('nobody')).toBeUndefined();
    expect(controls.find('12,34').id).toBe('12,34');
    expect(at('12,34')).toEqual(near([640, 360]));
    expect(idsOf(view.selection)).toEqual(['12,34']);
    await game.step();
    expect(game.texts).toEqual(expect.arrayContaining(['12,34', '11,34', '13,34']));
  });

  test('a widget in front keeps its press', async () => {
    const { game, scene, view } = await viewing(lattice(5));
    const onClick = jest.fn();
    new P.Button(scene, { label: 'Over', onClick });
    await game.click('Over');
    expect(onClick.mock.calls.length).toBe(1);
    expect(view.selection).toEqual([]);
  });
});

describe('folding', () => {
  test("puts each cell's nodes in one group, merges the links between two, and unfolds to what it was", async () => {
    const { game, view } = await viewing(lattice(4));
    const { triangles } = game.engine.stats;
    view.select(['0,0']).fold(1);
    expect(view.nodes.map((group) => [view.positionOf(group), group.members.length])).toEqual(
      [
        [5, 5, 0],
        [25, 5, 0],
        [5, 25, 0],
        [25, 25, 0],
      ].map((place) => [place, 4]),
    );
    expect(view.bundles.map(({ links }) => links.length)).toEqual([2, 2, 2, 2]);
    expect(view.selection).toEqual([view.nodes[0]]);
    view.move(view.nodes[3], [35, 25, 0]).unfold('0,0');
    expect(view.nodes.length).toBe(7);
    expect(view.bundles.length).toBe(10);
    expect(view.positionOf('3,3')).toEqual([40, 30, 0]);
    view.unfold();
    await game.step();
    expect(game.engine.stats.triangles).toEqual(triangles);
    expect(idsOf(view.selection)).toEqual(['0,0']);
  });

  test('agrees with a count by brute force, for any graph and level', async () => {
    const { scene } = await viewing(lattice(2));
    const place = fc.tuple(fc.nat(63), fc.nat(63));
    const property = fc.property(
      fc.array(place),
      fc.array(fc.tuple(fc.nat(), fc.nat(), fc.boolean()), { size: 'medium' }),
      fc.nat(4),
      (places, ends, level) => {
        const nodes = [[0, 0], [64, 64], ...places].map((position, i) => ({ id: `${i}`, position }));
        const links = ends.map(([a, b, directed]) => ({
          source: `${a % nodes.length}`,
          target: `${b % nodes.length}`,
          directed,
        }));
        const view = new G.GraphView(scene, new G.Graph({ nodes, links })).fold(level);
        const cellOf = (id) => nodes[id].position.map((part) => Math.min(part, 63) >> (6 - level)).join();
        const isAlone = (id) => nodes.filter((node) => cellOf(node.id) === cellOf(id)).length === 1;
        const keys = links.flatMap(({ source, target, directed }, i) => {
          const cells = [cellOf(source), cellOf(target)];
          return isAlone(source) && isAlone(target)
            ? i
            : cells[0] === cells[1]
              ? []
              : `${directed} ${(directed ? cells : cells.sort()).join(' ')}`;
        });
        expect(view.nodes.length).toEqual(new Set(nodes.map(({ id }) => cellOf(id))).size);
        expect(view.bundles.length).toEqual(new Set(keys).size);
        expect(view.bundles.flatMap((bundle) => bundle.links).length).toEqual(keys.length);
        view.destroy();
      },
    );
    fc.assert(property, { seed: 11, numRuns: 60 });
  });
});

test('a flash goes off, rise, hold and fall, as many times as it is asked; a pulse arrives on time', async () => {
  const { game, view } = await viewing(lattice(3));
  const flashed = jest.fn();
  const arrived = jest.fn();
  const flash = view.flash('1,1', { off: 0.25, rise: 0.25, hold: 0.25, fall: 0.25, times: 2, onEnd: flashed });
  const pulse = view.pulse(view.graph.links[0], { duration: 1.5, onEnd: arrived });
  const seen = [];
  for (const ticks of [5, 15, 15, 15, 30]) {
    await game.step(ticks);
    seen.push({ phase: flash.phase, level: flash.level });
  }
  expect(seen).toEqual([
    { phase: 'off', level: 0 },
    { phase: 'rise', level: expect.closeTo(1 / 3) },
    { phase: 'hold', level: 1 },
    { phase: 'fall', level: expect.closeTo(2 / 3) },
    { phase: 'rise', level: expect.closeTo(1 / 3) },
  ]);
  expect(pulse.progress).toEqual(expect.closeTo(80 / 90));
  expect(arrived.mock.calls).toEqual([]);
  view.fold(0);
  await game.step(40);
  expect(flashed.mock.calls.length).toBe(1);
  expect(arrived.mock.calls.length).toBe(1);
  expect(P.isAlive(flash)).toBe(false);
  expect(P.isAlive(pulse)).toBe(false);
  const [first, second] = [0, 0].map(() => view.flash(view.graph.links[1], { times: Infinity }));
  expect([first, second].map(P.isAlive)).toEqual([false, true]);
});

test('a view that has been restyled, folded and destroyed leaves nothing, and an empty graph is no error', async () => {
  const { game, scene, view: empty } = await viewing(new G.Graph({}));
  empty.fold(3).fit();
  new G.ForceLayout(empty);
  await game.step(201);
  const { entities } = game.engine.stats;
  const counts = [];
  // The scene's own tables are made when it first draws, so it is the second round that must add nothing.
  for (let round = 0; round < 2; round++) {
    const view = new G.GraphView(scene, lattice(30, true), { labels: false });
    view.camera.activate();
    for (const change of [
      () => view.fold(2),
      () => view.set({ dimensions: 3 }),
      () => view.pulse(view.graph.links[0]),
      () => view.flash('0,0'),
      () => view.destroy(),
    ]) {
      change();
      await game.step(2);
    }
    counts.push(game.engine.stats);
  }
  expect(counts[1]).toEqual({ ...counts[0], entities });
});

test('bad options are refused, and change nothing', async () => {
  const { game, scene, view } = await viewing(lattice(3));
  const { entities } = game.engine.stats;
  const bad = [
    { dimensions: 4 },
    { model: 'nothing' },
    { nodeStyle: () => ({ shape: 'star' }) },
    { linkStyle: () => ({ color: 'blurple' }) },
    { labels: { max: -1 } },
    { colour: 'red' },
  ];
  for (const options of bad) {
    expect(() => new G.GraphView(scene, view.graph, options)).toThrow(P.ProsceniumError);
    expect(() => view.set(options)).toThrow(P.ProsceniumError);
  }
  expect(() => view.select(['9,9'])).toThrow(failure('unknown-name'));
  expect(() => view.move('0,0', [NaN, 0, 0])).toThrow(failure('bad-argument'));
  await game.step();
  expect(game.engine.stats.entities).toEqual(entities);
  expect(view.set().dimensions).toBe(2);
});

test('a second view has no labels until its camera is shown, and leaves a camera that it is given alone', async () => {
  const { game, scene, view } = await viewing(lattice(2));
  const { zoom } = view.camera;
  const other = new G.Graph({ nodes: [{ id: 'other' }] });
  new G.GraphView(scene, lattice(30), { camera: view.camera, labels: false });
  const second = new G.GraphView(scene, other);
  await game.step();
  expect(view.camera.zoom).toEqual(zoom);
  expect(game.texts.length).toBe(4);
  second.camera.activate().magnify(0.5);
  await game.step();
  expect(game.texts).toEqual(['other']);
});

test.each([1e-9, 1e12])('a graph whose nodes are %d apart is drawn whole', async (unit) => {
  const nodes = [0, 1, 2].map((i) => ({ id: `${i}`, position: [i * unit, (i % 2) * unit] }));
  const { game } = await viewing(new G.Graph({ nodes, links: [{ source: '0', target: '1' }] }));
  expect(game.engine.stats.triangles).toBe(8);
});
