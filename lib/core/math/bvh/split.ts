import { BOX_SIZE, clearBox, growBox } from './boxes.js';

/** The items of a bounding volume hierarchy, which reorders them. `boxes` has a box for each element of `ids`. */
export interface BvhItems {
  ids: Int32Array;
  boxes: Float32Array;
}

// The CommonJS build reads an import through a getter, which is too slow for the loops here.
const STRIDE = BOX_SIZE;

const BIN_COUNT = 8;
/** The split plane of a large range is chosen from this many of its items. */
const MAX_SAMPLES = 64;
/** Steps of the golden ratio spread the samples evenly, without falling in step with the rows of a regular grid. */
const GOLDEN_RATIO = 0.618033988749895;

// Scratch space. Nothing in it outlasts a call.
const SAMPLES = /* @__PURE__ */ new Int32Array(MAX_SAMPLES);
const BIN_BOXES = /* @__PURE__ */ new Float32Array(BIN_COUNT * STRIDE);
const BIN_SIZES = /* @__PURE__ */ new Int32Array(BIN_COUNT);
const COSTS_ABOVE = /* @__PURE__ */ new Float64Array(BIN_COUNT);
const SWEPT_BOX = /* @__PURE__ */ new Float32Array(STRIDE);

// The center of a box is kept doubled here, as the sum of its two sides.

/** Fills `SAMPLES` with the offsets of boxes in a range, and returns how many there are. */
function chooseSamples(start: number, end: number): number {
  const size = end - start;
  const count = Math.min(size, MAX_SAMPLES);
  for (let i = 0; i < count; i++) {
    const turns = i * GOLDEN_RATIO;
    SAMPLES[i] = STRIDE * (start + (size === count ? i : Math.floor((turns - Math.floor(turns)) * size)));
  }
  return count;
}

/** Returns half of a box's surface area. */
function areaOf(box: Float32Array): number {
  const x = box[3] - box[0];
  const y = box[4] - box[1];
  const z = box[5] - box[2];
  return x * y + y * z + z * x;
}

/** Returns how many bins go below the plane with the lowest cost. The first and the last bin must not be empty. */
function cheapestBinCount(): number {
  clearBox(SWEPT_BOX);
  for (let bin = BIN_COUNT - 1, size = 0; bin > 0; bin--) {
    growBox(SWEPT_BOX, 0, BIN_BOXES, bin * STRIDE);
    size += BIN_SIZES[bin];
    COSTS_ABOVE[bin] = size * areaOf(SWEPT_BOX);
  }
  // Boxes in a straight row have no area, so the middle plane is the default.
  let best = BIN_COUNT / 2;
  let bestCost = Infinity;
  clearBox(SWEPT_BOX);
  for (let bin = 1, size = 0; bin < BIN_COUNT; bin++) {
    growBox(SWEPT_BOX, 0, BIN_BOXES, (bin - 1) * STRIDE);
    size += BIN_SIZES[bin - 1];
    const cost = size * areaOf(SWEPT_BOX) + COSTS_ABOVE[bin];
    if (!(cost > 0 && cost < bestCost)) continue;
    best = bin;
    bestCost = cost;
  }
  return best;
}

/** Moves the items whose centers are below a plane to the front of a range, and returns where the others start. */
function partition({ ids, boxes }: BvhItems, start: number, end: number, axis: number, plane: number): number {
  let low = start;
  let high = end - 1;
  for (;;) {
    while (low <= high && boxes[low * STRIDE + axis] + boxes[low * STRIDE + axis + 3] < plane) low++;
    while (low < high && !(boxes[high * STRIDE + axis] + boxes[high * STRIDE + axis + 3] < plane)) high--;
    if (low >= high) return low;
    const id = ids[low];
    ids[low] = ids[high];
    ids[high] = id;
    for (let i = 0; i < STRIDE; i++) {
      const value = boxes[low * STRIDE + i];
      boxes[low * STRIDE + i] = boxes[high * STRIDE + i];
      boxes[high * STRIDE + i] = value;
    }
    low++;
    high--;
  }
}

/**
 * Divides a range of two or more items in two by the binned surface area heuristic (SAH; Wald 2007), along the axis on
 * which their centers are most spread out. Returns where the second part starts. Neither part is empty.
 */
export function splitItems(items: BvhItems, start: number, end: number): number {
  const { boxes } = items;
  const sampleCount = chooseSamples(start, end);
  let axis = 0;
  let lowest = 0;
  let width = 0;
  for (let candidate = 0; candidate < 3; candidate++) {
    let min = Infinity;
    let max = -Infinity;
    for (let i = 0; i < sampleCount; i++) {
      const center = boxes[SAMPLES[i] + candidate] + boxes[SAMPLES[i] + candidate + 3];
      if (center < min) min = center;
      if (center > max) max = center;
    }
    if (!(max - min > width)) continue;
    axis = candidate;
    lowest = min;
    width = max - min;
  }
  const half = (start + end) >>> 1;
  if (width === 0) return half;

  for (let bin = 0; bin < BIN_COUNT; bin++) {
    clearBox(BIN_BOXES, bin * STRIDE);
    BIN_SIZES[bin] = 0;
  }
  for (let i = 0; i < sampleCount; i++) {
    const center = boxes[SAMPLES[i] + axis] + boxes[SAMPLES[i] + axis + 3];
    const bin = Math.min((((center - lowest) / width) * BIN_COUNT) | 0, BIN_COUNT - 1);
    growBox(BIN_BOXES, bin * STRIDE, boxes, SAMPLES[i]);
    BIN_SIZES[bin]++;
  }
  const middle = partition(items, start, end, axis, lowest + (width * cheapestBinCount()) / BIN_COUNT);
  return middle > start && middle < end ? middle : half;
}
