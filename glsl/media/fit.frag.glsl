precision highp float;

uniform sampler2D uVideoFrame;

in vec2 vUv;
out vec4 pixel;

void main() {
  pixel = texture(uVideoFrame, vUv);
}
