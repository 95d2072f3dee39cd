// The layout of a body's solver state, which starts with its linear velocity. Slot 0 stands for all immobile bodies.
export const ANGULAR_VELOCITY = 3;
/** The translation and the rotation so far in the step. */
export const DELTA_POSITION = 6;
export const DELTA_ROTATION = 9;
/** The inverse mass along each axis, which is 0 along a locked axis. */
export const INVERSE_MASS = 12;
/** The change in linear and angular velocity per substep. */
export const DELTA_VELOCITY = 15;
export const ROTATION = 21;
/** The inverse inertia tensor in world space: xx, yy, zz, xy, xz and yz. */
export const INVERSE_INERTIA = 25;
/** 1 if a sweep has changed the body's speed by over `CONVERGENCE_SPEED`, in meters per second. */
export const UNCONVERGED = 31;
export const CONVERGENCE_SPEED = 0.06;
export const STATE_SIZE = 32;
