// A manifold's numbers. It is kept in its two bodies' frames, so that it holds for as long as they move little.
// It starts with its normal, in A's frame and from A to B.

/** What friction did in the last substep, to start the next from: a force in the world, and a twist. */
export const FRICTION = 3;
export const TWIST = 6;
/** From the last step: the least distance at its end, and how fast the two met. */
export const DISTANCE = 7;
export const SPEED = 8;
export const POINTS = 9;

// A point is where it is in B's frame, and then:
/** How far along the normal A's surface is there. */
export const LEVEL = 3;
/** Of the last substep, and over the whole of the last step. */
export const IMPULSE = 4;
export const TOTAL = 5;
export const STRIDE = 6;
