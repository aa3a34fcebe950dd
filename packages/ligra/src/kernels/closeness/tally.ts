import { type Made, perVertex } from '../../graph/arrays.js'

/** For each vertex: the sum of its distances' terms, and how many other samples it reaches. */
export const TALLY = { sums: perVertex(Float64Array, 0), counts: perVertex(Uint32Array, 0) }

export type Tally = Made<typeof TALLY>

/** Collective. Searches backwards from the sources, and returns the tallies, which add up to the whole. */
export type Searcher = (sources: Uint32Array, termOf: (distance: number) => number) => Tally[]
