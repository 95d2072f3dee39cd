#ifndef PLACE_
// Where a vertex has been put, from the eye. A mesh's shader has it to hand; any other's is asked only for gl_Position.
#if defined(MESH) && defined(DETAILED)
#define PLACE_ vPosition
#else
#include "../pipeline/unproject.glsl"
#define PLACE_ unproject_(gl_Position)
#endif
#endif
