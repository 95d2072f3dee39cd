#include "motion.glsl"
in vec4 vNow_, vBefore_;

#undef output_
#define output_(color) streakOf_(vNow_, vBefore_)
