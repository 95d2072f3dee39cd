#include "motion.glsl"
in vec4 vNow_, vBefore_;

#undef output_
#define output_(color) velocityOf_(vNow_, vBefore_)
