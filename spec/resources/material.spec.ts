import { Material, Texture } from 'proscenium';
import { failure, near } from '../support/games.js';

test.each([
  ['#808080', [0.215861, 0.215861, 0.215861, 1]],
  [' White ', [1, 1, 1, 1]],
  ['rgba(255, 0, 10, 0.5)', [1, 0, 0.003035, 0.5]],
  ['hsl(120, 100%, 25%)', [0, 0.214041, 0, 1]],
  ['hwb(240, 50%, 0%)', [0.214041, 0.214041, 1, 1]],
  [new Float32Array([0.5, 0.25, 2]), [0.5, 0.25, 2, 1]],
])('the colour %s is linear %j', (color, linear) => {
  expect(new Material({ color }).color).toEqual(near(linear, 5));
});

test.each([
  [{ color: 'blurple' }, /color must be a CSS color.*"blurple"/],
  ...['#12345', '#1234567', 'rgb(1, 2)', 'rgb(1,,2,3)', 'rgb(1px 2 3)', 'hsl(1 2 3 4 5)', 'constructor', ''].map(
    (color) => [{ color }, /color must be a CSS color/],
  ),
  [{ color: 0xff0000 }, /color must be/],
  [{ color: [1, NaN, 0] }, /\[1, NaN, 0\]/],
  [{ roughness: 2 }, /roughness must be a number from 0 to 1, but got 2/],
  [{ alphaMode: 'add' }, /"opaque", "mask", "blend"/],
  [{ colorMap: 'wood.png' }, /colorMap must be a Texture/],
])('%j is refused', (options, message) => {
  expect(() => new Material(options)).toThrow(failure('bad-argument', message));
});

test('a refused change leaves the old value', () => {
  const material = new Material({ opacity: 0.5 });
  expect(() => (material.opacity = NaN)).toThrow(failure('bad-argument'));
  expect(material).toMatchObject({ opacity: 0.5, metallic: 0 });
});

test("a texture's bytes must match its size", () => {
  const image = { width: 2, height: 2, pixels: new Uint8Array(12) };
  expect(() => new Texture(image)).toThrow(failure('bad-argument', /16 bytes/));
});
