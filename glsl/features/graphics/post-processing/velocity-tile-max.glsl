// Finds the largest velocity in a block of x by y texels. If z is 0 the blocks tile the image. Otherwise each block
// starts z texels before the output pixel.
#include "velocity.glsl"
uniform sampler2D streaks;
uniform vec3 block;

vec4 apply(vec4 unused) {
  ivec2 size = ivec2(block.xy), last = textureSize(streaks, 0) - 1;
  ivec2 first = block.z > 0.0 ? ivec2(gl_FragCoord.xy) - int(block.z) : ivec2(gl_FragCoord.xy) * size;
  vec4 longest;
  float maxLength = -1.0;
  for (int i = 0; i < size.x * size.y; i++) {
    vec4 texel = texelFetch(streaks, clamp(first + ivec2(i % size.x, i / size.x), ivec2(0), last), 0);
    float texelLength = length(unpackVelocity_(texel.xy));
    if (texelLength > maxLength) longest = texel;
    maxLength = max(maxLength, texelLength);
  }
  return longest;
}
