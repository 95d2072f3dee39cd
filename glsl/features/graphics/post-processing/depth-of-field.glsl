// Scatter as gather: each sample on a spiral contributes if its circle of confusion covers this pixel.
uniform sampler2D depths;
uniform float focus, range, radius, samples;

float circleOfConfusion(float viewDepth) {
  return radius * min(abs(viewDepth - focus) / range, 1.0);
}

vec4 apply(vec4 color) {
  float depth = depthAt(depths, vUv), centerCoc = circleOfConfusion(depth);
  vec4 sum = color;
  for (float i = 1.0; i <= samples; i++) {
    float sampleRadius = radius * sqrt(i / samples);
    // Round to whole pixels, since filtering would mix in the color of a neighbor at another depth.
    vec2 uv = vUv + round(vec2(cos(i * 2.39996323), sin(i * 2.39996323)) * sampleRadius) / vec2(textureSize(depths, 0));
    float sampleDepth = depthAt(depths, uv);
    // The background cannot bleed over a sharp foreground.
    float sampleCoc = sampleDepth > depth ? min(circleOfConfusion(sampleDepth), 2.0 * centerCoc) : circleOfConfusion(sampleDepth);
    sum += mix(sum / i, textureLod(uColor, uv, 0.0), smoothstep(-0.5, 0.5, sampleCoc - max(sampleRadius, 1.0)));
  }
  return sum / (samples + 1.0);
}
