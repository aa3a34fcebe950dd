// An arc record is a source and a target, then in a weighted graph an f64: two words or four.

/** The compiled loops know them by their places here. */
export const DUPLICATE_RULES = ['min', 'max', 'sum'] as const satisfies DuplicateRule[]
/** Which weight a repeated edge keeps. */
export type DuplicateRule = 'min' | 'max' | 'sum'

export const strideOf = (weighted: boolean) => (weighted ? 4 : 2)

/** The weight of the record that starts at word `i` is at `i / 2 + 1` in this view. */
export function weightsOf(records: Uint32Array): Float64Array {
  return new Float64Array(records.buffer, records.byteOffset, records.length >>> 1)
}

/** Records that the threads of a team hold between them. */
export interface ArcSource {
  /** At least the number of arcs, and not far above it. */
  count: number
  /** Which arcs a record stands for. With `both`, a self-loop is still one. */
  ways: 'forward' | 'backward' | 'both'
  /**
   * Collective. Passes every record to one of the threads, a block at a time. Only a `final` scan
   * brings them into the workspace, and no other may follow it.
   */
  scan(kind: 'sample' | 'final', consume: (records: Uint32Array) => void): void
}

/** Sorted lists without repeats, in the workspace. */
export interface SortedPiece {
  arcs: number
  /** The addresses of the arcs' targets and weights, and of each list's source and first arc. */
  targets: number
  weights: number
  lists: number
  lastSource: number
  selfLoops: number
  minWeight: number
  maxWeight: number
}
