import { forceLink, forceManyBody, forceSimulation, forceX, forceY, forceZ } from 'd3-force-3d';
import type { Body, Simulation } from 'd3-force-3d';

export interface ForceProblem {
  readonly positions: Float64Array;
  /** A source and a target for each link. */
  readonly ends: Uint32Array;
  readonly dimensions: 2 | 3;
  readonly iterations: number;
  /** The alpha decay: the fraction of its temperature that the simulation loses in each iteration. */
  readonly cooling: number;
  /** The rest length of a link. */
  readonly spacing: number;
}

/** The nodes that are pinned in place, each as its index and its position. */
export type Pins = readonly (readonly [index: number, x: number, y: number, z: number])[];

export interface ForceReport {
  readonly done: number;
  readonly positions: Float64Array;
}

/** The length of a link in the units that d3's strengths are tuned for. */
const LINK_LENGTH = 30;

/**
 * A force simulation. Links attract, and nodes repel each other by the Barnes-Hut approximation. A weak pull toward the
 * origin keeps disconnected components close.
 */
export class ForceSimulation {
  done = 0;
  readonly #bodies: Body[];
  readonly #simulation: Simulation;
  readonly #scale: number;
  #pins: Pins = [];

  constructor({ positions, ends, dimensions, cooling, spacing }: ForceProblem) {
    const scale = LINK_LENGTH / spacing;
    this.#scale = scale;
    this.#bodies = Array.from({ length: positions.length / 3 }, (_, i) => {
      const [x, y, z] = positions.subarray(3 * i, 3 * i + 3);
      // In 3D, nodes that start in a plane would stay in it, so z is jittered by a golden ratio sequence.
      return {
        x: x * scale,
        y: y * scale,
        z: dimensions === 2 ? 0 : z * scale + LINK_LENGTH * (((i * 0.618) % 1) - 0.5),
      };
    });
    const links = Array.from({ length: ends.length / 2 }, (_, i) => ({ source: ends[2 * i], target: ends[2 * i + 1] }));
    this.#simulation = forceSimulation(this.#bodies, dimensions)
      .stop()
      .alphaDecay(cooling)
      .force('links', forceLink(links.filter(({ source, target }) => source !== target)).distance(LINK_LENGTH))
      .force(
        'charge',
        forceManyBody()
          .theta(1.1)
          .strength(dimensions === 2 ? -90 : -60),
      );
    [forceX, forceY, forceZ]
      .slice(0, dimensions)
      .forEach((pull, axis) => this.#simulation.force(`${axis}`, pull().strength(0.04)));
  }

  pin(pins: Pins): void {
    for (const [index] of this.#pins)
      Object.assign(this.#bodies[index], { fx: undefined, fy: undefined, fz: undefined });
    this.#pins = pins;
    for (const [index, ...position] of pins) {
      const [fx, fy, fz] = position.map((part) => part * this.#scale);
      Object.assign(this.#bodies[index], { fx, fy, fz });
    }
  }

  step(): ForceReport {
    this.#simulation.tick();
    const positions = new Float64Array(3 * this.#bodies.length);
    const scale = this.#scale;
    this.#bodies.forEach(({ x, y, z }, i) => positions.set([x / scale, y / scale, z / scale], 3 * i));
    this.done++;
    return { done: this.done, positions };
  }
}
