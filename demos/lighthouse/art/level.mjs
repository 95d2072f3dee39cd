// Where everything stands. An object with a `type` is the game's to bring to life: see entities/level.ts.
import { noise } from '../../art/sounds.mjs';
import * as B from './buildings.mjs';
import {
  along,
  fromPath,
  ground,
  heightAt,
  outside,
  PATHS,
  PLACES,
  swell,
  TOP,
  TOP_PLAN,
  YARD,
  YARD_PLAN,
} from './land.mjs';
import * as N from './nature.mjs';
import * as props from './props.mjs';
import { Workshop } from './workshop.mjs';
import { addYard } from './yard.mjs';

const { cos, hypot, PI, sin } = Math;
const BRAZIERS = ['stones', 'grove', 'wreck'];

/** Each as x and z. */
const EMBERS = [
  [-2, 36],
  [20, 27],
  [54, 0],
  [52, 20],
  [22, -9],
  [-20, 1],
  [-24, 29],
  [-56, 27],
  [-52, 3],
  [-53, -30],
  [-33, -30],
  [-9, -64],
  [9, -66],
  [9, -50],
];
const WISPS = [
  [23, 25],
  [50, 16],
  [51, 2],
  [24, -7],
  [-27, 26],
  [-53, 25],
  [-47, 0],
  [-50, -22],
  [-37, -29],
  [-8, -66],
  [8, -63],
];
const FLASKS = [
  [17, 52],
  [-38, -6],
  [36, 22],
  [-9, -49],
];

function addLamp(shop, position, pan, fire) {
  const parent = shop.add('Lamp post', position, { shape: props.LAMP_POST, pan });
  shop.add('Lamp', [0, 2.3, 0.55], { shape: props.LAMP_GLASS, parent, properties: { type: 'lamp', fire } });
}

function addHarbour(shop) {
  const jetty = shop.add('Jetty', [0, 1.45, 56], { shape: B.JETTY });
  shop.wall(jetty, [3, 1, 18], [0, -1, 9]);
  addLamp(shop, [-1.4, 1.45, 69.4], PI / 2, 'harbour');
  shop.add('Dinghy', [3.2, 0.15, 70], { shape: B.DINGHY, pan: 0.15, properties: { type: 'boat' } });
  shop.add('Start', [0, 1.5, 70], { properties: { type: 'start' } });
  const cottage = shop.add('Cottage', ground(10.5, 45), { shape: B.COTTAGE, pan: -0.8 });
  shop.wall(cottage, [7.2, 5, 5.2]);
  shop.add('Chimney', [2.2, 6.1, 0], { parent: cottage, properties: { type: 'chimney' } });
  addLamp(shop, ground(4.6, 47.6), -0.8, 'harbour');
  shop.add('Keeper', ground(3.6, 49.6), { pan: 2.7, properties: { type: 'keeper' } });
  for (const at of [ground(12.2, 50.4), ground(13.2, 50.1), ground(-2.6, 54)])
    shop.add('Barrel', at, { shape: props.BARREL, properties: { collider: 'cylinder' } });
  shop.add('Signpost', ground(2.2, 18.6), { shape: props.SIGNPOST });
}

function addFires(shop) {
  for (const fire of BRAZIERS) {
    const [x, z] = PLACES[fire];
    const properties = { type: 'brazier', fire };
    shop.wall(shop.add('Brazier', ground(x, z), { shape: props.BRAZIER, properties }), [1.3, 1.4, 1.3]);
  }
  for (let i = 0; i < 7; i++) {
    const at = ground(PLACES.stones[0] + 6.5 * sin(0.9 * i + 0.3), PLACES.stones[1] + 6.5 * cos(0.9 * i + 0.3));
    const menhir = { shape: N.MENHIR, pan: 2 * i, tilt: 0.08 * noise(i), scale: 1 + 0.2 * noise(i + 7) };
    if (fromPath(at[0], at[2]) > 1.6) shop.add('Menhir', at, { ...menhir, properties: { collider: 'hull' } });
  }
  const wreck = shop.add('Wreck', ground(-47, -35), { shape: B.WRECK, pan: -1.9, roll: 0.2 });
  shop.wall(wreck, [4, 2.4, 11]);
}

/** Each path's lamps catch from a brazier, and the high road's from the lighthouse. */
function addPaths(shop) {
  const fires = ['lighthouse', 'stones', 'grove', 'grove', 'wreck', 'stones'];
  PATHS.forEach((path, p) => {
    along(path, 1.15).forEach(({ x, z, heading }, i) => {
      const aside = 0.3 * (i % 2 ? 1 : -1) + 0.15 * noise(i + 99 * p);
      const u = x + aside * cos(heading);
      const v = z - aside * sin(heading);
      const lean = {
        tilt: heightAt(u, v - 0.5) - heightAt(u, v + 0.5),
        roll: heightAt(u + 0.5, v) - heightAt(u - 0.5, v),
      };
      const scale = [1.2 + 0.25 * noise(i), 1, 1.15 + 0.2 * noise(3 * i + 1)];
      shop.add('Flagstone', ground(u, v), { shape: N.FLAGSTONE, scale, ...lean });
    });
    along(path, 9).forEach(({ x, z, heading }, i) => {
      const side = i % 2 ? 1 : -1;
      const at = ground(x + 1.9 * side * cos(heading), z - 1.9 * side * sin(heading));
      if (fromPath(at[0], at[2]) > 1.4 && (p > 0 || (z > -17 && z < 44)))
        addLamp(shop, at, heading - (side * PI) / 2, fires[p]);
    });
  });
}

function addNature(shop) {
  const taken = [...EMBERS, ...FLASKS, [10, 45]];
  const isFree = (x, z, room) =>
    fromPath(x, z) > room &&
    [YARD_PLAN, TOP_PLAN].every((plan) => outside(x, z, plan) > 6.5) &&
    Object.values(PLACES).every(([cx, cz, radius]) => hypot(x - cx, z - cz) > radius + 2) &&
    taken.every(([u, v]) => hypot(x - u, z - v) > room);
  for (let i = 1; i < 2600; i++) {
    const x = 80 * noise(3 * i);
    const z = 85 * noise(3 * i + 1);
    const y = heightAt(x, z);
    const chance = (noise(3 * i + 2) + 1) / 2;
    const pan = i;
    const inGrove = hypot(x - PLACES.grove[0], z - PLACES.grove[1]) < 16;
    const isWooded = inGrove || (x < 32 ? swell(x / 17 + 5, z / 17) > 0.12 : chance < 0.05);
    if (y > 1.7 && isWooded && isFree(x, z, 4)) {
      const shape = inGrove || chance > 0.93 ? N.ROWAN : i % 3 ? N.PINE : N.SPRUCE;
      shop.wall(
        shop.add('Tree', [x, y, z], { shape, pan, scale: 0.85 + 0.5 * chance, properties: { type: 'tree' } }),
        [0.4, 2, 0.4],
      );
    } else if (y > -1.6 && chance > (y < 0.5 ? 0.72 : 0.95) && isFree(x, z, 3.2)) {
      const scale = y < 0.5 ? 1.8 + noise(i) : 0.9 + 0.4 * noise(i);
      shop.add('Boulder', [x, y, z], { shape: N.BOULDER, pan, scale, properties: { collider: 'hull' } });
    } else continue;
    taken.push([x, z]);
  }
}

/** Buttresses round the crag, which stop short of its top and of the yard. */
function addCrag(shop) {
  for (let i = 0; i < 17; i++) {
    const angle = 0.95 + ((2 * PI - 1.9) * i) / 16;
    const reach = (16.5 + 1.2 * noise(i + 50)) / (sin(angle) ** 4 + cos(angle) ** 4) ** 0.25;
    const wide = 3.8 + noise(i + 20);
    const high = 7.5 + 3 * noise(i + 30);
    const at = [reach * sin(angle), 2.5, TOP_PLAN[1] + reach * cos(angle)];
    shop.add('Buttress', at, {
      shape: N.BUTTRESS,
      pan: i,
      scale: [wide, high, wide],
      properties: { collider: 'hull' },
    });
  }
  for (const [x, z, pan] of [
    [-10.8, -21.4, PI],
    [-11, -31, PI / 2],
    [4.4, -30.4, -1],
    [11, -37.5, -PI / 2],
    [-3.2, -38, 0],
    [11, -25, -PI / 2],
  ])
    addLamp(shop, [x, YARD, z], pan, 'harbour');
  for (const x of [-6, 6]) addLamp(shop, [x, TOP, -46], (-PI / 2) * Math.sign(x), 'harbour');
}

export function levelModel() {
  const shop = new Workshop();
  for (const add of [addHarbour, addFires, addPaths, addNature, addCrag, addYard]) add(shop);
  const tower = shop.add('Tower', [0, TOP, -60], { shape: B.TOWER });
  shop.add('Wall', [0, 9, 0], { parent: tower, scale: [3.8, 9, 3.8], properties: { collider: 'cylinder' } });
  shop.add('Lens', [0, B.LAMP, 0], { shape: B.LENS, parent: tower, properties: { type: 'lens' } });
  const hearth = shop.add('Hearth', [0, TOP, -53], {
    shape: props.BRAZIER,
    properties: { type: 'hearth', fire: 'lighthouse' },
  });
  shop.wall(hearth, [1.3, 1.4, 1.3]);
  for (const [x, z] of EMBERS) shop.add('Ember', ground(x, z, 0.9), { properties: { type: 'find', item: 'ember' } });
  for (const [x, z] of FLASKS) shop.add('Flask', ground(x, z, 0.7), { properties: { type: 'find', item: 'tea' } });
  for (const [x, z] of WISPS) shop.add('Wisp', ground(x, z), { properties: { type: 'wisp' } });
  return shop.write();
}
