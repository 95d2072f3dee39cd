precision highp float;

uniform sampler2D uImage;

in vec2 vUv;
flat in vec4 vColor; // already sRGB, as are the image and the canvas
flat in vec4 vShape;
out vec4 pixel;

void main() {
  // The signed distance to a rounded box, in pixels, gives an edge one pixel soft.
  vec2 fromCorner = abs(vUv - 0.5) * vShape.xy - (vShape.xy * 0.5 - vShape.z);
  float outside = length(max(fromCorner, 0.0)) + min(max(fromCorner.x, fromCorner.y), 0.0) - vShape.z;
  pixel = vColor * mix(vec4(1.0), texture(uImage, vUv), vShape.w);
  pixel.a *= clamp(0.5 - outside, 0.0, 1.0);
}
