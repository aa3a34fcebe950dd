export type Traversal = 'sparse' | 'dense' | 'dense-forward'

/** When the engine changes method. None of these changes an answer. */
export interface Tuning {
  /** Use this traversal for every `edgeMap`, as experiments do. */
  traversal?: Traversal
  /** A frontier is dense when its vertices and edges exceed this fraction of the graph's. */
  denseFraction: number
  /** A frontier with fewer vertices and edges than this stays on one thread. */
  serialBelow: number
  /** The least work, in vertices and edges, that a thread claims in a pass over the graph. */
  chunkWork: number
  /** Longer lists are shared among the threads in pieces of this many edges. */
  hubDegree: number
}

export const DEFAULT_TUNING: Tuning = {
  denseFraction: 1 / 20,
  serialBelow: 4096,
  chunkWork: 16_384,
  hubDegree: 16_384,
}
