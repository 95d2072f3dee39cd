// For depth-only passes. A transparent object counts as solid where it is at least half opaque.
#undef afterPosition_
#define afterPosition_() if (vCoverage_.y * (vCoverage_.x < 0.0 ? iColor.a : 1.0) < 0.5) gl_Position = CLIPPED_
