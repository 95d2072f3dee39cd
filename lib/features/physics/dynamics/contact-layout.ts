// The solver's contacts lie end to end in one array: for each manifold a header, and then its points. They are
// all small or relative, so single precision serves, and twice as many fit in the cache.
//
// A row is one direction in which an impulse acts. It has four vectors: the arm from A's centre crossed with the direction,
// the same for B, and the change of each one's spin for a unit of impulse.
export const ARM_A = 0;
export const ARM_B = 3;
export const SPIN_A = 6;
export const SPIN_B = 9;
export const ROW = 12;

// The header starts with the normal and two tangents. Friction acts once for a manifold, at the middle of its points:
// along each tangent, and as a twist about the normal.
export const TANGENT_ROWS = 9;
export const TWIST_SPINS = 33;
export const TWIST_MASS = 39;
/** The three numbers of the tangents' 2×2 mass, and one mass that is safe for both. */
export const TANGENT_MASS = 40;
export const SLIDING_MASS = 43;
/** The impulses of one substep: along each tangent, and the twist. */
export const GRIP = 44;
export const FRICTION = 47;
export const RESTITUTION = 48;
/** 1 if a point that bore no load is closing at over `IMPACT_SPEED`, or any at far over. */
export const IMPACT = 49;
export const HEADER = 50;

// A point is the row of the normal, and then:
export const MASS = 12;
export const DISTANCE = 13;
export const IMPULSE = 14;
export const TOTAL = 15;
/** From the middle of the manifold, for the twist. */
export const LEVER = 16;
/** The fastest that it has closed. */
export const CLOSING = 17;
export const POINT = 18;

// For each manifold, in an array of integers: where its bodies' states are, where it starts, and where it ends.
export const ENTRY = 4;
/** A mask that changes no offset. It shows the compiler that sums with one cannot overflow, so it does not check each. */
export const SMALL = 0xfffffff;

/** In metres a second. A slower meeting is no impact, and does not bounce, so that things come to rest. */
export const IMPACT_SPEED = 0.5;
