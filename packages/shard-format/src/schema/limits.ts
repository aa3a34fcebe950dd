/** Vertices are 32-bit numbers, and their count must be one too. */
export const MAX_VERTICES = 2 ** 32 - 1
/** Keeps every byte offset of a store exact in a double. */
export const MAX_EDGES = 2 ** 48
/** In UTF-8 bytes. */
export const MAX_ID_BYTES = 65_535
export const MAX_ATTRIBUTES = 1024
export const MAX_ATTRIBUTE_NAME_BYTES = 128
/** Of one vertex's text in one attribute. */
export const MAX_ATTRIBUTE_BYTES = 2 ** 16 - 1
