export const TRAVERSALS = ['sparse', 'dense', 'dense-forward', 'by-owner', 'routed'] as const
/** One of the ways to step from a frontier. */
export type Traversal = (typeof TRAVERSALS)[number]

/** When the engine changes method. None of these changes an answer. */
export interface Tuning {
  /** Use this traversal for every `edgeMap`, as experiments do. */
  traversal?: Traversal
  /** Run the built-ins' portable versions instead of the engine's own kernels. */
  portable?: boolean
  /** False keeps the built-ins to their JavaScript loops. */
  compiled?: boolean
  /** A frontier is dense when its vertices and edges exceed this fraction of the graph's. */
  denseFraction: number
  /** A frontier with fewer vertices and edges than this stays on one thread. */
  serialBelow: number
  /** The least work, in vertices and edges, that a thread claims in a pass over the graph. */
  chunkWork: number
  /** Longer lists are shared among the threads in pieces of this many edges. */
  hubDegree: number
  /** Threads push by owner once each finds this many edges of a list in its range, on average. */
  ownedStretch: number
  /** In a routed push, a thread owns at least 2^this vertices in a row. At least 5. */
  ownedBits: number
  /** How many edges a thread routes before all apply them. */
  binnedEdges: number
  /** The values of about this many vertices stay in cache. In a larger graph, routed edges are binned by range too. */
  cachedVertices: number
  /** `edgeReduce` keeps the totals of 2^this vertices at a time. At most 16. */
  tileBits: number
  /** Tiles repay their cutting in so many passes over the edges, or four times as many where hubs come first. */
  tilePasses?: number
  /** Under a codec, lists are cut into chunks of this many edges. */
  chunkEdges: number
}

export const DEFAULT_TUNING: Tuning = {
  denseFraction: 1 / 20,
  serialBelow: 768,
  chunkWork: 16_384,
  hubDegree: 16_384,
  ownedStretch: 32,
  ownedBits: 7,
  binnedEdges: 2 ** 15,
  cachedVertices: 2 ** 20,
  tileBits: 16,
  chunkEdges: 512,
}
