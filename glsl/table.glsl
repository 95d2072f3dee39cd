// Texel `field` of record `index`, in a texture that holds `perRow` records of `size` texels in each row.
// Every `perRow` is a power of two, so the division is a shift.
#define TEXEL_(table, perRow, size, index, field) \
  texelFetch(table, ivec2((index) % uint(perRow) * uint(size) + uint(field), (index) / uint(perRow)), 0)
