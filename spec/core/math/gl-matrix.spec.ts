import * as original from 'gl-matrix';
import { Random } from 'proscenium';
import * as math from 'proscenium/math';

const NAMESPACES = ['vec2', 'vec3', 'vec4', 'quat', 'mat3', 'mat4'];
const UNPORTABLE = ['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'atan2', 'exp', 'log', 'pow', 'hypot', 'random'];

const random = new Random(20);
const numbers = (count) => Array.from({ length: count }, () => 4 * random.next() - 2);
const ARGUMENTS = {
  vec2: () => numbers(2),
  vec3: () => numbers(3),
  unit: () => original.vec3.normalize([], numbers(3)),
  quat: () => original.quat.normalize([], numbers(4)),
  mat3: () => numbers(9),
  mat4: () => numbers(16),
  radians: () => 20 * random.next() - 10,
  degrees: () => 720 * random.next() - 360,
  order: () => ['xyz', 'xzy', 'yxz', 'yzx', 'zxy', 'zyx', undefined][Math.floor(7 * random.next())],
  fraction: () => 0.1 + 0.8 * random.next(),
  far: () => [100, Infinity, null][Math.floor(3 * random.next())],
};

/** The parameters of each function that the package replaces. */
const REPLACED = {
  'vec2.angle': 'vec2 vec2',
  'vec2.signedAngle': 'vec2 vec2',
  'vec2.rotate': 'vec2 vec2 vec2 radians',
  'vec3.angle': 'vec3 vec3',
  'vec3.slerp': 'vec3 unit unit fraction',
  'vec3.rotateX': 'vec3 vec3 vec3 radians',
  'vec3.rotateY': 'vec3 vec3 vec3 radians',
  'vec3.rotateZ': 'vec3 vec3 vec3 radians',
  'quat.fromEuler': 'quat degrees degrees degrees order',
  'quat.getAngle': 'quat quat',
  'quat.getAxisAngle': 'vec3 quat',
  'quat.rotateX': 'quat quat radians',
  'quat.rotateY': 'quat quat radians',
  'quat.rotateZ': 'quat quat radians',
  'quat.rotationTo': 'quat unit unit',
  'quat.setAxisAngle': 'quat unit radians',
  'quat.slerp': 'quat quat quat fraction',
  'quat.sqlerp': 'quat quat quat quat quat fraction',
  'mat3.fromRotation': 'mat3 radians',
  'mat3.rotate': 'mat3 mat3 radians',
  'mat4.fromRotation': 'mat4 radians vec3',
  'mat4.fromXRotation': 'mat4 radians',
  'mat4.fromYRotation': 'mat4 radians',
  'mat4.fromZRotation': 'mat4 radians',
  'mat4.rotate': 'mat4 mat4 radians vec3',
  'mat4.rotateX': 'mat4 mat4 radians',
  'mat4.rotateY': 'mat4 mat4 radians',
  'mat4.rotateZ': 'mat4 mat4 radians',
  'mat4.perspective': 'mat4 fraction fraction fraction far',
  'mat4.perspectiveNO': 'mat4 fraction fraction fraction far',
  'mat4.perspectiveZO': 'mat4 fraction fraction fraction far',
};

const argumentsFor = (parameters) => parameters.split(' ').map((type) => ARGUMENTS[type]());
const copyOf = (values) => values.map((value) => (Array.isArray(value) ? [...value] : value));

/** The result of a call, and then its first argument, which is `out` where there is one. */
const outcomeOf = (fn, values) => [fn(...values), values[0]].flat();

test.each(Object.entries(REPLACED))('%s agrees with gl-matrix, also where `out` is an input', (name, parameters) => {
  const [namespace, key] = name.split('.');
  const types = parameters.split(' ');
  for (let trial = 0; trial < 40; trial++) {
    const values = argumentsFor(parameters);
    const expected = outcomeOf(original[namespace][key], copyOf(values));
    const writesOut = !/ngle$/.test(key) || key === 'setAxisAngle';
    if (trial % 2 === 1 && writesOut && types[0] === types[1]) values[0] = values[1];
    // gl-matrix's rotationTo and sqlerp go through single-precision temporaries.
    const digits = /rotationTo|sqlerp/.test(key) ? 5 : 11;
    const closeToExpected = expected.map((value) => expect.closeTo(value, digits));
    expect(outcomeOf(math[namespace][key], values)).toEqual(closeToExpected);
  }
});

test('no function calls one whose result differs between runtimes', () => {
  const callers = new Set();
  let current;
  const spies = UNPORTABLE.map((name) => jest.spyOn(Math, name).mockImplementation(() => callers.add(current) && 0));
  for (const namespace of NAMESPACES) {
    for (const [key, fn] of Object.entries(math[namespace])) {
      current = `${namespace}.${key}`;
      const matrices = Array.from({ length: 6 }, ARGUMENTS.mat4);
      if (typeof fn === 'function' && key !== 'forEach')
        fn(...(REPLACED[current] ? argumentsFor(REPLACED[current]) : matrices));
    }
  }
  current = "gl-matrix's own quat.rotateX";
  original.quat.rotateX([], [0, 0, 0, 1], 1);
  for (const spy of spies) spy.mockRestore();
  expect([...callers]).toEqual(["gl-matrix's own quat.rotateX"]);
});

test('rotationTo turns a direction to its opposite, and to itself', () => {
  for (const from of [[1, 0, 0], [0, -1, 0], ARGUMENTS.unit()]) {
    for (const sign of [1, -1]) {
      const to = from.map((value) => sign * value);
      const turned = math.vec3.transformQuat([], from, math.quat.rotationTo([], from, to));
      expect(turned).toEqual(to.map((value) => expect.closeTo(value, 12)));
    }
  }
});

test('acos, asin and exp agree with Math', () => {
  for (let x = -1; x <= 1; x += 1 / 64) {
    expect(math.acos(x)).toBeCloseTo(Math.acos(x), 14);
    expect(math.asin(x)).toBeCloseTo(Math.asin(x), 14);
    expect(Math.abs(math.exp(300 * x) / Math.exp(300 * x) - 1)).toBeLessThan(1e-15);
  }
  expect(math.acos(1 + 1e-15)).toBe(0);
});
