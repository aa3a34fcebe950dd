/** `out` lists each vertex's targets, `in` its sources. They are one in an undirected graph. */
export type EdgeDirection = 'out' | 'in'

export interface DegreeSummary {
  max: number
  /** Vertices with degree 0, 1, 2-3, 4-7, and so on. */
  histogram: number[]
}

/** One id space. A bipartite graph has two, any other has one. */
export interface IdSide {
  count: number
  /** How many of its integer ids are below zero. */
  negative: number
}

/** What is known about a graph without reading its edges. */
export interface GraphInfo {
  vertices: number
  /** An undirected edge counts once, and so does a self-loop. */
  edges: number
  selfLoops: number
  directed: boolean
  /** Absent when every edge weighs 1. */
  weights?: { min: number; max: number }
  /** How the vertices are numbered inside; never visible in a result. */
  order: 'input' | 'degree'
  ids: { kind: 'integer' | 'text'; sides: IdSide[] }
  degrees: Record<EdgeDirection, DegreeSummary>
}

/** Entries in the adjacency lists of one direction. */
export function arcCount({ edges, selfLoops, directed }: GraphInfo): number {
  return directed ? edges : 2 * edges - selfLoops
}
