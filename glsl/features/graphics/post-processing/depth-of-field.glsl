// Scatter as gather: each of a spiral of neighbours counts if its own disc of blur reaches this pixel.
uniform sampler2D depths;
uniform float focus, range, radius, samples;

float discAt(float metres) {
  return radius * min(abs(metres - focus) / range, 1.0);
}

vec4 apply(vec4 color) {
  float depth = depthAt(depths, vUv), own = discAt(depth);
  vec4 sum = color;
  for (float i = 1.0; i <= samples; i++) {
    float reach = radius * sqrt(i / samples);
    // Of whole pixels: filtering would mix in the colour of a neighbour at another depth.
    vec2 uv = vUv + round(vec2(cos(i * 2.39996323), sin(i * 2.39996323)) * reach) / vec2(textureSize(depths, 0));
    float other = depthAt(depths, uv);
    // What is behind cannot spread over what is sharp.
    float disc = other > depth ? min(discAt(other), 2.0 * own) : discAt(other);
    sum += mix(sum / i, textureLod(uPicture, uv, 0.0), smoothstep(-0.5, 0.5, disc - max(reach, 1.0)));
  }
  return sum / (samples + 1.0);
}
