// KHR_materials_specular and KHR_materials_ior. An index of 0 stands for an infinite index, which reflects all light.
void surface(inout Surface s) {
  float root = (params.ior - 1.0) / (params.ior + 1.0);
  s.reflectance = min(root * root * params.color * maps.colorMap.rgb, 1.0);
  s.specular = params.factor * maps.map.a;
}
