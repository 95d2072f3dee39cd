precision highp float;
#include "../graphics/text/glyph.glsl"

uniform sampler2D uAtlas;
uniform sampler2D uImage0;
uniform sampler2D uImage1;
uniform sampler2D uImage2;
uniform sampler2D uImage3;

in vec2 vLocalPosition;
in vec2 vSource;
flat in vec4 vColor; // already sRGB, as are the images and the canvas
// w: the quad's kind: -2 for a glyph, -1 for a box, or an image's index.
// xyz: the parameters of glyphAt() for a glyph, and otherwise corner radius, border width and blur.
flat in vec4 vStyle;
flat in vec3 vSize;
out vec4 pixel;

void main() {
  float kind = vStyle.w;
  if (kind < -1.5) pixel = glyphAt(uAtlas, vSource, vStyle.xyz, vSize.z, vColor);
  else {
    // Every pixel of a quad takes the same branch, so the derivatives that select a mip level stay valid.
    pixel = vColor;
    if (kind > 2.5) pixel *= texture(uImage3, vSource);
    else if (kind > 1.5) pixel *= texture(uImage2, vSource);
    else if (kind > 0.5) pixel *= texture(uImage1, vSource);
    else if (kind > -0.5) pixel *= texture(uImage0, vSource);
    // The signed distance to a rounded box, in pixels. A blurred box is inset from its quad by half of the blur.
    float blur = vStyle.z;
    vec2 fromCorner = abs(vLocalPosition) - (vSize.xy - 0.5 * blur - vStyle.x);
    float signedDistance = length(max(fromCorner, 0.0)) + min(max(fromCorner.x, fromCorner.y), 0.0) - vStyle.x;
    float coverage = clamp(0.5 - signedDistance / max(blur, 1.0), 0.0, 1.0);
    if (vStyle.y > 0.0) coverage *= clamp(0.5 + signedDistance + vStyle.y, 0.0, 1.0);
    pixel.a *= blur > 0.0 ? coverage * coverage * (3.0 - 2.0 * coverage) : coverage;
  }
}
