// Fetches a texel from a table with 2^`bits` records in each row, each `size` texels long. It uses shifts, since not
// every compiler turns a division by a power of two into one.
#define TEXEL_(table, bits, size, i, field) texelFetch(table, ivec2(int((i) & (1u << bits) - 1u) * size + field, (i) >> bits), 0)
// ITEM_ reads a plain list of texels, and SLOT_ reads a table with `size` texels for each slot.
#define ITEM_(table, i) TEXEL_(table, LIST_BITS, 1, i, 0)
#define SLOT_(table, size, slot, field) TEXEL_(table, SLOT_BITS, size, slot, field)
