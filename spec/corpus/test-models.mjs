// What each test model should show, going by its README in KhronosGroup/glTF-Sample-Assets. `claims` is given a reader
// (see intents.mjs) for each of `views`, and yields `[what is expected, whether it is so]`. Places are the model's own.

const SUN = { direction: [-1, -1, -1.5], intensity: 2 };
/** A sky gives mirrors a horizon to show. */
const OUTDOORS = { light: SUN, sky: true };

const sum = (values) => values.reduce((total, value) => total + value, 0);
const mean = (values) => sum(values) / values.length;
const share = (patch, test) => patch.filter(test).length / patch.length;
const meanColor = (patch) => [0, 1, 2].map((channel) => mean(patch.map((pixel) => pixel[channel])));
const brightness = (patch) => mean(meanColor(patch));
const apart = (a, b) => mean(a.map((level, channel) => Math.abs(level - b[channel])));
const toLinear = (level) => (level <= 10 ? level / 255 / 12.92 : ((level / 255 + 0.055) / 1.055) ** 2.4);

const isGreen = ([r, g, b]) => g > Math.max(r, b) + 50;
const isRed = ([r, g, b]) => r > Math.max(g, b) + 50;
const isWhite = (pixel) => Math.min(...pixel) > 200;
const isTick = (patch) => share(patch, isGreen) > 0.05 && share(patch, isWhite) > 0.4 && !patch.some(isRed);

/** Whether a patch has shading to speak of, and another has the same: far nearer to it than a flat colour could be. */
function shadedAlike(patch, other) {
  const flat = meanColor(patch);
  const contrast = mean(patch.map((pixel) => apart(pixel, flat)));
  return contrast > 4 && mean(patch.map((pixel, i) => apart(pixel, other[i]))) < contrast / 3;
}

const alphaModes = {
  views: [{ centre: [0, 1], height: 7.68, ambient: 'white' }],
  *claims(read) {
    yield ['a tick beside "Opaque"', isTick(read(-2.6, 0, 0.2, 0.12))];
    yield ['a tick beside "Blend"', isTick(read(-1.1, 0, 0.2, 0.12))];
    // Each panel has blue and yellow stripes, whose alpha runs from 0 at the top to 1 at the bottom. The wall has no blue.
    const blueness = (x, alpha) => Math.max(...read(x + 0.15, 1.87 - 1.58 * alpha, 0.6, 0.02).map(([r, , b]) => b - r));
    const steps = [0.05, 0.2, 0.3, 0.45, 0.55, 0.7, 0.8, 0.95];
    const full = blueness(-3, 0.95);
    const isSolid = (x, alpha) => full > 100 && blueness(x, alpha) > 0.9 * full;
    yield ['the opaque panel to ignore alpha', steps.every((alpha) => isSolid(-3, alpha))];
    const ramp = [0.05, 0.35, 0.65, 0.95].map((alpha) => blueness(-1.5, alpha));
    yield ['the blended panel to fade by degrees', ramp.slice(1).every((level, i) => level > ramp[i] + full / 8)];
    for (const [i, cutoff] of [0.25, 0.5, 0.75].entries()) {
      const isCut = steps.every((alpha) => (alpha > cutoff ? isSolid(1.5 * i, alpha) : blueness(1.5 * i, alpha) < 10));
      yield [`a panel to be cut off at its arrow, at ${cutoff}`, isCut];
    }
  },
};

/** Each group is the x of a column of real bumps, then those of the flat columns that imitate it. */
const bumps = (...groups) => ({
  views: [
    { centre: [0, 0], height: 3, ...OUTDOORS },
    { centre: [0, 0], height: 3, ...OUTDOORS, behind: true, light: { ...SUN, direction: [-1, -1, 1.5] } },
  ],
  *claims(front, back) {
    for (const [side, read] of Object.entries({ front, back })) {
      for (const [real, ...mapped] of groups) {
        for (const x of mapped) {
          const isAlike = [0.8, 0.4, 0, -0.4, -0.8].every((y) => shadedAlike(read(real, y, 0.12), read(x, y, 0.12)));
          yield [`the ${side} of the mapped bumps at x = ${x} to be lit as the real ones are`, isAlike];
        }
      }
    }
  },
});

const textureSettings = {
  views: [{ centre: [0, -0.6], height: 10.4, ambient: 'white' }],
  *claims(read) {
    const rows = ['single-sided', 'double-sided', 'clamp s', 'clamp t', 'repeat s', 'repeat t', 'mirror s', 'mirror t'];
    for (const [i, row] of rows.entries()) {
      const patch = read(0.45, 2.54 - 1.036 * i, 0.75);
      yield row.startsWith('clamp')
        ? [`"${row}" to be green`, patch.every(isGreen)]
        : [`a tick for "${row}"`, isTick(patch)];
    }
  },
};

const textureTransform = {
  views: [{ centre: [0, 0], height: 3.4, ambient: 'white', background: 'white' }],
  *claims(read) {
    // With no offset, a square is yellow.
    for (const [i, [offset, channels]] of Object.entries({ U: 'g', V: 'b', UV: 'gb' }).entries()) {
      const patch = read(1.1 * (i - 1), 0.55, 0.9);
      const isItsColor = (pixel) => [...'rgb'].filter((_, channel) => pixel[channel] > 128).join('') === channels;
      yield [`the tick for offset ${offset}`, share(patch, isItsColor) > 0.7 && share(patch, isWhite) > 0.05];
    }
    // Where each green marker is, and its size.
    const markers = { rotation: [-1.18, -1.07, 0.15], scale: [0.02, -0.57, 0.1], all: [1.03, -0.8, 0.1] };
    for (const [i, [name, [x, y, size]]] of Object.entries(markers).entries()) {
      const arrow = read(1.1 * (i - 1), -0.55, 0.96).filter((pixel) => Math.max(...pixel) < 60);
      const [tip] = arrow.sort((a, b) => b.x - b.y - (a.x - a.y));
      const isAimed = tip && Math.hypot(tip.x - x, tip.y - y) < 1.25 * size && share(read(x, y, size), isGreen) > 0.5;
      yield [`the "${name}" arrow to end at the green marker`, isAimed];
    }
  },
};

const negativeScale = {
  views: [
    { centre: [0, 0], height: 9.6, ambient: [0.3, 0.3, 0.3], light: { ...SUN, intensity: 2.5 } },
    { centre: [0, 0], height: 9.6, ...OUTDOORS },
  ],
  *claims(read, outdoors) {
    for (const [scale, y] of [
      [1, 2.68],
      [-1, 1.52],
    ]) {
      for (const [face, x] of Object.entries({ front: 0, back: 1.9 })) {
        const patch = read(x, y, 0.8);
        const sample = read(3.83, y, 0.8);
        const isRight = isTick(patch) && Math.abs(brightness(patch) - brightness(sample)) < 5;
        yield [`a tick, lit as its sample is, for the ${face} at scale ${scale}`, isRight];
      }
    }
    for (const [name, y] of Object.entries({ white: -1, 'dark blue': -2.25, metal: -3.5 })) {
      yield [`the two ${name} spheres to be lit alike`, shadedAlike(outdoors(1, y, 0.7), outdoors(3, y, 0.7))];
    }
    const [near, far] = [0.25, -0.25].map((offset) => brightness(read(3 + offset, offset - 1, 0.1)));
    yield ["the mirrored white sphere to be brighter on the light's side", near > far + 40];
  },
};

const COATS = ['simple', 'partial', 'roughness', 'base normal', 'shared normal', 'coat normal'];
/** These move a highlight along each sample, over the bands that are coated and those that are not. */
const SWEEP = [-0.9, -0.45, 0, 0.45, 0.9].map((lean) => ({ direction: [lean - 0.3, lean + 0.3, -1], intensity: 2 }));

const clearCoat = {
  // The columns are a whole number of pixels apart. With an exposure, a highlight is blended before it is clipped.
  views: [3.15, -3.15].flatMap((y) => SWEEP.map((light) => ({ centre: [0, y], height: 6.4, light, exposure: 1 }))),
  *claims(...readers) {
    for (const [row, name] of COATS.entries()) {
      const reads = row < 3 ? readers.slice(0, SWEEP.length) : readers.slice(SWEEP.length);
      const greenAt = (x) => reads.flatMap((read) => read(x, 5.25 - 2.1 * row, 1.7).map(([, g]) => toLinear(g)));
      const [base, coated, coating] = [-2.1, 0, 2.1].map(greenAt);
      const gains = coated.map((level, i) => [level - base[i], Math.min(coating[i], 1 - base[i])]);
      const glints = gains.filter((pair) => Math.max(...pair) > 0.1);
      const error =
        sum(glints.map(([found, wanted]) => Math.abs(found - wanted))) / sum(glints.map(([, wanted]) => wanted));
      yield [`the "${name}" row to add the highlights of the coating alone, and no others`, error < 0.2];
      yield [`those of the "${name}" row to be sharp`, glints.length > 10 && glints.length < gains.length / 100];
      const change = sum(gains.map(([found, wanted]) => Math.abs(found - wanted))) / sum(base);
      yield [`the base layer to show through in the "${name}" row`, change < 0.15];
    }
  },
};

const emission = {
  views: [{ centre: [0, 0], height: 16, exposure: 1 / 16 }],
  *claims(read) {
    for (const [i, strength] of [1, 2, 4, 8, 16].entries()) {
      const found = meanColor(read(3 * i - 6, 0, 0.8)).map((level) => 16 * toLinear(level));
      const isRight = [0.1, 0.5, 0.9].every((level, channel) => Math.abs(found[channel] / level / strength - 1) < 0.06);
      yield [`a cube to give ${strength} times its emissive colour`, isRight];
    }
  },
};

/** By the name of the file. */
export const TEST_MODELS = {
  AlphaBlendModeTest: alphaModes,
  ClearCoatTest: clearCoat,
  EmissiveStrengthTest: emission,
  NegativeScaleTest: negativeScale,
  NormalTangentMirrorTest: bumps([-1.275, -0.955, -0.629, -0.291], [0.3, 0.62, 0.941, 1.264]),
  NormalTangentTest: bumps([-0.96, -0.64], [-0.16, 0.16], [0.64, 0.96]),
  TextureSettingsTest: textureSettings,
  TextureTransformTest: textureTransform,
};
