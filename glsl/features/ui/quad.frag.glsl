precision highp float;
#include "../graphics/text/glyph.glsl"

uniform sampler2D uAtlas;
uniform sampler2D uImage0;
uniform sampler2D uImage1;
uniform sampler2D uImage2;
uniform sampler2D uImage3;

in vec2 vPlace;
in vec2 vSource;
flat in vec4 vColor; // already sRGB, as are the images and the canvas
flat in vec4 vStyle; // w: -2 for a glyph, whose ink is xyz; -1 for a box; or an image's number. xyz: radius, border, blur
flat in vec3 vSize;
out vec4 pixel;

void main() {
  float kind = vStyle.w;
  if (kind < -1.5) pixel = glyphAt(uAtlas, vSource, vStyle.xyz, vSize.z, vColor);
  else {
    // A branch is the same over a whole quad, so the derivatives that choose a mipmap hold within it.
    pixel = vColor;
    if (kind > 2.5) pixel *= texture(uImage3, vSource);
    else if (kind > 1.5) pixel *= texture(uImage2, vSource);
    else if (kind > 0.5) pixel *= texture(uImage1, vSource);
    else if (kind > -0.5) pixel *= texture(uImage0, vSource);
    // The signed distance to a rounded box, in pixels. A blurred one lies half of its blur inside its quad.
    float blur = vStyle.z;
    vec2 fromCorner = abs(vPlace) - (vSize.xy - 0.5 * blur - vStyle.x);
    float outside = length(max(fromCorner, 0.0)) + min(max(fromCorner.x, fromCorner.y), 0.0) - vStyle.x;
    float cover = clamp(0.5 - outside / max(blur, 1.0), 0.0, 1.0);
    if (vStyle.y > 0.0) cover *= clamp(0.5 + outside + vStyle.y, 0.0, 1.0);
    pixel.a *= blur > 0.0 ? cover * cover * (3.0 - 2.0 * cover) : cover;
  }
}
