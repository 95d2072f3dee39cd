// The parts of d3-force-3d that are used. The package has no type declarations.
declare module 'd3-force-3d' {
  export interface Body {
    x: number;
    y: number;
    z: number;
    /** While these are set, the body is fixed at that position. */
    fx?: number;
    fy?: number;
    fz?: number;
  }
  interface Force {
    strength(strength: number): this;
  }
  export interface Simulation {
    force(name: string, force: Force): this;
    alphaDecay(decay: number): this;
    stop(): this;
    tick(): this;
  }
  export function forceSimulation(bodies: Body[], dimensions: number): Simulation;
  export function forceLink(links: { source: number; target: number }[]): Force & { distance(distance: number): Force };
  export function forceManyBody(): Force & { theta(theta: number): Force };
  export function forceX(): Force;
  export function forceY(): Force;
  export function forceZ(): Force;
}
