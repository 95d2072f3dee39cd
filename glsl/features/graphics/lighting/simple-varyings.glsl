VARYING_ vec3 vPunctualLight_;    // the light of the point and spot lights, on a surface that faces them
VARYING_ vec3 vPunctualDirection_; // the mean direction to those lights
// A software rasterizer is slow to read uniforms per pixel, so these are varyings too, unless the maps need the slots.
#if MAPS > 2
#define vSunDirection_ uLights[0].xyz
#define vSunlight_ (uLights[1].rgb * 0.31831)
#define vAmbient_ uAmbient
#else
flat VARYING_ vec3 vSunDirection_, vSunlight_, vAmbient_;
#endif
