import { MIB } from '@graphmill/runtime/internal'

/** Of a row in a table. Adjacency formats are read token by token, and have no such limit. */
export const MAX_LINE_BYTES = 4 * MIB
export const MAX_COLUMNS = 65_536

/** Of elements, brackets or subgraphs within each other. */
export const MAX_NESTING = 256

/** A header alone may declare this many vertices, and more only as its edges back them. */
export const FREELY_DECLARED_VERTICES = 2 ** 26
export const DECLARED_VERTICES_PER_EDGE = 64
