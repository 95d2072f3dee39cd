precision highp float;

uniform sampler2D uPicture; // already sRGB, as is the canvas

in vec2 vUv;
out vec4 pixel;

void main() {
  pixel = texture(uPicture, vUv);
}
