precision highp float;

uniform sampler2D uColor; // already sRGB, as is the canvas

in vec2 vUv;
out vec4 pixel;

void main() {
  pixel = texture(uColor, vUv);
}
