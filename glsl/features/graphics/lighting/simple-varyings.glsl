VARYING_ vec3 vLamps_;    // their light on a surface that faces them
VARYING_ vec3 vLampward_; // the mean direction towards them
// A software rasteriser pays dearly for a uniform in a pixel, so these are handed on too, unless maps need the room.
#if MAPS > 2
#define vSunward_ uLights[0].xyz
#define vSunlight_ (uLights[1].rgb * 0.31831)
#define vAmbient_ uAmbient
#else
flat VARYING_ vec3 vSunward_, vSunlight_, vAmbient_;
#endif
