// The memory layout of a contact manifold. It is stored in the bodies' local frames, so that it stays valid while they
// move little. It starts with the normal, in A's frame and from A to B.

/** The friction of the last substep, for warm starting: a vector in world space, and a twist about the normal. */
export const FRICTION = 3;
export const TWIST = 6;
/** From the last step: the minimum distance at its end, and the closing speed. */
export const DISTANCE = 7;
export const SPEED = 8;
export const POINTS = 9;

// A point is its position in B's frame, followed by:
/** The offset of A's surface along the normal, at this point. */
export const PLANE_OFFSET = 3;
/** The normal impulse of the last substep, and of the whole last step. */
export const IMPULSE = 4;
export const TOTAL_IMPULSE = 5;
export const STRIDE = 6;
