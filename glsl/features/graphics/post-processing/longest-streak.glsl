// The longest streak in a block of x by y texels. With a z of 0 the blocks tile the picture, and else each starts z back.
#include "velocity.glsl"
uniform sampler2D streaks;
uniform vec3 block;

vec4 apply(vec4 unused) {
  ivec2 size = ivec2(block.xy), last = textureSize(streaks, 0) - 1;
  ivec2 first = block.z > 0.0 ? ivec2(gl_FragCoord.xy) - int(block.z) : ivec2(gl_FragCoord.xy) * size;
  vec4 longest;
  float most = -1.0;
  for (int i = 0; i < size.x * size.y; i++) {
    vec4 texel = texelFetch(streaks, clamp(first + ivec2(i % size.x, i / size.x), ivec2(0), last), 0);
    float reach = length(unpackStreak_(texel.xy));
    if (reach > most) longest = texel;
    most = max(most, reach);
  }
  return longest;
}
