// The solver's contacts are packed in one array: for each manifold a header, followed by its points. The values are
// all small or relative, so single precision is enough, and twice as many fit in the cache.
//
// A row is one direction in which an impulse acts. It has four vectors: the arm from A's center crossed with the
// direction, the same for B, and the change in each body's angular velocity per unit of impulse.
export const ARM_A = 0;
export const ARM_B = 3;
export const ANGULAR_A = 6;
export const ANGULAR_B = 9;
export const ROW = 12;

// The header starts with the normal and two tangents. Friction acts once per manifold, at the center of its points:
// along each tangent, and as a twist about the normal.
export const TANGENT_ROWS = 9;
export const TWIST_RESPONSE = 33;
export const TWIST_MASS = 39;
/** The three numbers of the tangents' symmetric 2×2 effective mass, and a scalar mass that is safe for both. */
export const TANGENT_MASS = 40;
export const SLIDING_MASS = 43;
/** The friction impulses of one substep: along each tangent, and the twist. */
export const FRICTION_IMPULSE = 44;
export const FRICTION = 47;
export const RESTITUTION = 48;
/** 1 if an unloaded point is closing faster than `IMPACT_SPEED`, or any point is closing much faster. */
export const IMPACT = 49;
export const HEADER = 50;

// A point is the row of the normal, followed by:
export const MASS = 12;
export const DISTANCE = 13;
export const IMPULSE = 14;
export const TOTAL_IMPULSE = 15;
/** The distance from the center of the manifold, for twist friction. */
export const LEVER = 16;
/** The maximum closing speed. */
export const CLOSING = 17;
export const POINT = 18;

// Each manifold has an entry in an integer array: the offsets of its two bodies' states, its start, and its end.
export const ENTRY = 4;
/** A mask that changes no offset. It proves to the compiler that sums cannot overflow, which removes the checks. */
export const OFFSET_MASK = 0xfffffff;

/** In meters per second. A slower collision is not an impact and does not bounce, so that bodies come to rest. */
export const IMPACT_SPEED = 0.5;
