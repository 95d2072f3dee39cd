precision highp float;

uniform sampler2D uPicture;

in vec2 vUv;
out vec4 pixel;

void main() {
  pixel = texture(uPicture, vUv);
}
