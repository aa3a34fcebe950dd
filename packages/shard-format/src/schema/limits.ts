/** Vertices are 32-bit numbers, and their count must be one too. */
export const MAX_VERTICES = 2 ** 32 - 1
/** Keeps every byte offset of a store exact in a double. */
export const MAX_EDGES = 2 ** 48
/** In UTF-8 bytes. */
export const MAX_ID_BYTES = 65_535
