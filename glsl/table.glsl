// Texel `field` of record `i`, in a texture that holds `perRow` records of `size` texels in each row.
// Every `perRow` is a power of two, so the division is a shift.
#define TEXEL_(table, perRow, size, i, field) texelFetch(table, ivec2((i) % uint(perRow) * uint(size) + uint(field), (i) / uint(perRow)), 0)
// In a plain list of texels.
#define ITEM_(table, i) TEXEL_(table, LIST_WIDTH, 1, i, 0)
