// A texel of a table that holds 2 to the power of `bits` records in each row, of `size` texels each. It shifts, since
// not every compiler sees that a division by such a number could.
#define TEXEL_(table, bits, size, i, field) texelFetch(table, ivec2(int((i) & (1u << bits) - 1u) * size + field, (i) >> bits), 0)
// Of a plain list of texels, and of a table that has so many for each slot.
#define ITEM_(table, i) TEXEL_(table, LIST_BITS, 1, i, 0)
#define SLOT_(table, size, slot, field) TEXEL_(table, SLOT_BITS, size, slot, field)
