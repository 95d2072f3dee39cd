// The puzzle. The lift wants two crates on its scale. One is shut in the store, whose gate opens while a plate is weighed down.
import * as B from './buildings.mjs';
import { TOP, YARD } from './land.mjs';
import * as props from './props.mjs';
import { box, put, times } from './shapes.mjs';

const { PI } = Math;

const PAVING = [
  ...times(48, (i) => {
    const at = [3 * (i % 8) - 10.5, 0, 3.15 * Math.floor(i / 8) - 7.9];
    const top = box((i * 7) % 5 ? 'rock' : 'stone', [2.88, 0.1, 3.03], [0, -0.1, 0]).filter((_, k, all) =>
      all.slice(k - (k % 3), k - (k % 3) + 3).every(({ position }) => position[1] > -0.05),
    );
    return put(top, at);
  }),
];

export function addYard(shop) {
  const parent = shop.add('Yard', [0, YARD, -29.5], { shape: PAVING });
  const add = (name, [x, y, z], options) => shop.add(name, [x, YARD + y, z], options);
  shop.add('UBX_Floor', [0, -0.5, 0], { parent, scale: [12, 0.5, 9.5], properties: { friction: 0.4 } });

  const front = B.rampart(9, 3);
  const side = B.rampart(22, 3);
  for (const way of [-1, 1]) {
    shop.wall(add('Rampart', [7.5 * way, 0, -20], { shape: front }), [9, 3.3, 0.9]);
    shop.wall(add('Rampart', [12 * way, 0, -31], { shape: side, pan: PI / 2 }), [22, 3.3, 0.9]);
    for (const x of [3, 12]) shop.wall(add('Pillar', [x * way, 0, -20], { shape: B.PILLAR }), [1.4, 4, 1.4]);
  }

  /** `swing` is the radians through which it opens. */
  const addGate = (at, width, pan, opener, swing) => {
    const properties = { type: 'gate', body: 'dynamic', mass: 80, opener, swing };
    shop.wall(
      add('Gate', at, { shape: props.gate(width), pan, properties }),
      [width - 0.2, 2.8, 0.14],
      [width / 2 + 0.1, 0, 0],
    );
  };
  addGate([-2.25, 0.1, -20], 2.2, 0, 'braziers', 1.5);
  addGate([2.25, 0.1, -20], 2.2, PI, 'braziers', -1.5);
  add('Yard gate', [0, 0, -20]);

  for (const [at, length, pan] of [
    [[5, 0, -31], 7, 0],
    [[5, 0, -31], 2, PI / 2],
    [[5, 0, -36], 5, PI / 2],
  ])
    shop.wall(add('Railings', at, { shape: B.railings(length, 3), pan }), [length, 3.3, 0.16], [length / 2, 0, 0]);
  addGate([5, 0.1, -35.9], 2.8, -PI / 2, 'plate', -1.5);
  add('Store', [8.6, 0, -36], { scale: [3.3, 2, 4.8], properties: { type: 'store' } });

  for (const [name, at, width, crates] of [
    ['Plate', [-3, 0, -26], 2, 1],
    ['Scale', [-7, 0, -34.5], 4.4, 2],
  ]) {
    const plate = add(name, at, { shape: props.plate(width, 2.6), properties: { type: 'plate', size: [width, 2.6] } });
    for (let i = 0; i < crates; i++)
      shop.add('Mark', [2 * i + 1 - crates, 0, 0], { shape: props.PLATE_MARK, parent: plate });
  }
  // Each plate has a rod along the floor to what it works.
  const rods = [
    ...box('brass', [0.1, 0.025, 4.4], [-3, 0, -29.5]),
    ...box('brass', [8, 0.025, 0.1], [1, 0, -31.7]),
    ...box('brass', [0.1, 0.025, 1.6], [-7, 0, -36.6]),
    ...box('brass', [5.2, 0.025, 0.1], [-4.4, 0, -37.4]),
  ];
  add('Rods', [0, 0, 0], { shape: rods });
  for (const at of [
    [3, 0.6, -26],
    [8, 0.6, -34.5],
  ])
    add('Crate', at, { shape: props.CRATE, properties: { type: 'crate' } });
  const frame = add('Bell frame', [-8, 0, -22.5], { shape: props.BELL_FRAME });
  shop.add('Bell', [0, 2.4, 0], { shape: props.BELL, parent: frame, properties: { type: 'bell' } });

  const rise = TOP - YARD;
  const headframe = add('Headframe', [0, 0, -37.6], { shape: B.headframe(rise) });
  const lift = add('Lift', [0, 0.08, -37.6], {
    shape: props.LIFT,
    properties: { type: 'lift', body: 'kinematic', rise },
  });
  shop.wall(lift, [3.4, 0.3, 3.4], [0, -0.3, 0]);
  shop.add('Wheel', [0, rise + 3.8, 0.45], { shape: props.WHEEL, parent: headframe });
  shop.wall(add('Gangway', [0, rise + 0.08, -45.4], { shape: B.deck(3.4, 6) }), [3.4, 0.3, 6], [0, -0.3, 3]);
}
