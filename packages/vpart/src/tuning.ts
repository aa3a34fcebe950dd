/** Sizes of work, all powers of two. Tests shrink them, so that small graphs have many of each. */
export interface Tuning {
  /** Vertices that are applied and mirrored together. From 2^5 to 2^16. */
  blockVertices: number
  /** Edges that are read together. At least 2^10, which is a page. */
  pieceEdges: number
  /** The first vertices of a partition, whose updates each thread combines as they come. */
  hotVertices: number
  /** A partition of up to so many is hot as a whole, if all vertices send and the memory allows. */
  wholeVertices?: number
  /** The most updates that a thread buffers before they are applied. */
  bufferedUpdates: number
  /** For sort-reduce: the most updates that a thread sorts at once. */
  sortedUpdates: number
  /** For sort-reduce: about so many sorted runs are merged at once. */
  mergedRuns: number
}

export const DEFAULT_TUNING: Tuning = {
  blockVertices: 2 ** 14,
  pieceEdges: 2 ** 17,
  hotVertices: 2 ** 17,
  wholeVertices: 2 ** 22,
  bufferedUpdates: 2 ** 19,
  sortedUpdates: 2 ** 21,
  mergedRuns: 2 ** 6,
}
