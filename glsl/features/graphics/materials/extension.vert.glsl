// The prelude of a material's extensions. Their values are stored after the transforms of the material's maps.
#define Vertex Vertex_
#define VALUES_ (3 + 2 * MAPS)
#define VALUE_(texel) MATERIAL_(texel)
flat out uint vMaterial_;
out vec2 vUv;

void passMaterial_() {
  afterPosition_();
  vMaterial_ = material_;
  vUv = aUv;
}
#undef afterPosition_
#define afterPosition_ passMaterial_
