#ifndef EYE_RELATIVE_
// A vertex's position relative to the eye. Mesh shaders have it already; other shaders supply only gl_Position.
#if defined(MESH) && defined(DETAILED)
#define EYE_RELATIVE_ vPosition
#else
#include "../pipeline/unproject.glsl"
#define EYE_RELATIVE_ unproject_(gl_Position)
#endif
#endif
