// A body's numbers while it is being solved, from its velocity on. Slot 0 stands for all that do not move.
export const SPIN = 3;
/** How far it has moved and turned so far in the step. */
export const SHIFT = 6;
export const TURN = 9;
/** Its inverse mass along each axis, which is 0 along a locked one. */
export const LIGHTNESS = 12;
/** What each substep adds to its velocity and its spin. */
export const GAIN = 15;
export const ROTATION = 21;
/** Its inverse inertia in the world: xx, yy, zz, xy, xz and yz. */
export const INERTIA = 25;
/** 1 if a sweep has changed its speed by over `CALM`, in metres a second. */
export const RESTLESS = 31;
export const CALM = 0.06;
export const STATE = 32;
