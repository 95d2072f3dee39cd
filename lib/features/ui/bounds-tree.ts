/** The area that some nodes and all of their descendants lie in. */
export interface Bounds {
  readonly top: number;
  readonly bottom: number;
  // The ranges of the left and right edges of those that may take the focus. With none, each range is empty.
  readonly minLeft: number;
  readonly maxLeft: number;
  readonly minRight: number;
  readonly maxRight: number;
}

export const EMPTY_BOUNDS: Bounds = {
  top: Infinity,
  bottom: -Infinity,
  minLeft: Infinity,
  maxLeft: -Infinity,
  minRight: Infinity,
  maxRight: -Infinity,
};

export const INFINITE_BOUNDS: Bounds = {
  top: -Infinity,
  bottom: Infinity,
  minLeft: -Infinity,
  maxLeft: Infinity,
  minRight: -Infinity,
  maxRight: Infinity,
};

export function unionOf(all: readonly Bounds[], start = 0, end = all.length): Bounds {
  const union = { ...EMPTY_BOUNDS };
  for (let i = start; i < Math.min(end, all.length); i++) {
    union.top = Math.min(union.top, all[i].top);
    union.bottom = Math.max(union.bottom, all[i].bottom);
    union.minLeft = Math.min(union.minLeft, all[i].minLeft);
    union.maxLeft = Math.max(union.maxLeft, all[i].maxLeft);
    union.minRight = Math.min(union.minRight, all[i].minRight);
    union.maxRight = Math.max(union.maxRight, all[i].maxRight);
  }
  return union;
}

export function translated(bounds: Bounds, x: number, y: number): Bounds {
  return {
    top: bounds.top + y,
    bottom: bounds.bottom + y,
    minLeft: bounds.minLeft + x,
    maxLeft: bounds.maxLeft + x,
    minRight: bounds.minRight + x,
    maxRight: bounds.maxRight + x,
  };
}

const BRANCHES = 8;

/** A bounding volume hierarchy over a container's children. They are laid out in order, so it groups them by index. */
export class BoundsTree {
  /** The first level has the bounds of each child, and the last has one element. */
  readonly #levels: Bounds[][];

  constructor(leaves: Bounds[]) {
    this.#levels = [leaves];
    for (let below = leaves; below.length > 1; below = this.#levels.at(-1)!) {
      const level: Bounds[] = [];
      for (let i = 0; i < below.length; i += BRANCHES) level.push(unionOf(below, i, i + BRANCHES));
      this.#levels.push(level);
    }
  }

  get total(): Bounds {
    return this.#levels.at(-1)![0] ?? EMPTY_BOUNDS;
  }

  /** Replaces the bounds of one child. Returns whether its top or its bottom has changed. */
  set(index: number, bounds: Bounds): boolean {
    const levels = this.#levels;
    const old = levels[0][index];
    levels[0][index] = bounds;
    for (let level = 1; level < levels.length; level++) {
      index = Math.floor(index / BRANCHES);
      levels[level][index] = unionOf(levels[level - 1], index * BRANCHES, (index + 1) * BRANCHES);
    }
    return old.top !== bounds.top || old.bottom !== bounds.bottom;
  }

  /** Visits, in order, the index of each child whose bounds reach between two heights. */
  visitBetween(top: number, bottom: number, visit: (index: number) => void): void {
    const descend = (level: number, first: number): void => {
      const all = this.#levels[level];
      for (let i = first; i < Math.min(first + BRANCHES, all.length); i++) {
        if (all[i].bottom < top || all[i].top > bottom) continue;
        if (level === 0) visit(i);
        else descend(level - 1, i * BRANCHES);
      }
    };
    descend(this.#levels.length - 1, 0);
  }

  /**
   * Searches by branch and bound. `minCostIn` gives the lowest cost that anything in some bounds can have. The cheapest
   * branches are visited first, and a branch is skipped if it is `tooCostly` by the time that it is reached.
   */
  visitCheapest(
    minCostIn: (bounds: Bounds) => number,
    tooCostly: (cost: number) => boolean,
    visit: (index: number) => void,
  ): void {
    const descend = (level: number, first: number): void => {
      const branches = this.#levels[level]
        .slice(first, first + BRANCHES)
        .map((bounds, i) => ({ index: first + i, cost: minCostIn(bounds) }));
      for (const { index, cost } of branches.sort((a, b) => a.cost - b.cost)) {
        if (tooCostly(cost)) continue;
        if (level === 0) visit(index);
        else descend(level - 1, index * BRANCHES);
      }
    };
    descend(this.#levels.length - 1, 0);
  }
}
