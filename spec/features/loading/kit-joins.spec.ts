import * as P from 'proscenium';
import { findJoinSides } from '../../../lib/features/loading/kit-joins.js';

const SIDES = ['-x', '+x', '-y', '+y', '-z', '+z'];
const material = new P.Material();

/** Returns the names of the join sides of each node's box. */
function joinsOf(...nodes) {
  const model = new P.Model(nodes.map((node) => ({ ...node, parts: [{ geometry: P.box(), material }] })));
  const sides = findJoinSides(model);
  return model.parts.map(({ geometry }) => SIDES.filter((_, i) => sides.get(geometry) & (1 << i)));
}

test('a piece in a file of its own can join others on every side', () => {
  expect(joinsOf({ position: [3, 4, 5], scale: [2, -1, 1] })).toEqual([SIDES]);
});

test("a part inside a model's bounds has no joins, except where it meets another part", () => {
  const [, loose, left, right] = joinsOf(
    { scale: [20, 20, 20] },
    { position: [0.3, 5.2, 3.4] },
    { position: [-0.5, 0, 0] },
    { position: [0.5, 0, 0] },
  );
  expect({ loose, left, right }).toEqual({ loose: [], left: ['+x'], right: ['-x'] });
});

test('a side is named in the space of its geometry, however its node is turned', () => {
  const quarterTurn = [0, Math.SQRT1_2, 0, Math.SQRT1_2];
  const [, , turned] = joinsOf(
    { scale: [20, 20, 20] },
    { position: [-0.5, 0, 0] },
    { position: [0.5, 0, 0], rotation: quarterTurn },
  );
  expect(turned).toEqual(['-z']);
});
