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

export const ATTRIBUTE_TYPES = ['number', 'text', 'boolean', 'date'] as const
export type AttributeType = (typeof ATTRIBUTE_TYPES)[number]

/** Something that is known of the vertices, such as their names. Any vertex may lack it. */
export interface AttributeInfo {
  name: string
  type: AttributeType
  /** Every number is a safe integer, or every date a midnight in UTC. */
  isWhole?: boolean
  /** No vertex has had a value, so the type says nothing yet. */
  isEmpty?: boolean
}

export const VERTEX_ORDERS = ['input', 'degree', 'locality'] as const
export type VertexOrder = (typeof VERTEX_ORDERS)[number]

/** What is known about a graph without reading its edges. */
export interface GraphInfo {
  vertices: number
  /** An undirected edge counts once, and so does a self-loop. */
  edges: number
  selfLoops: number
  directed: boolean
  /** Absent when every edge weighs 1. Not every store has `bytes`, the most that any weight needs. */
  weights?: { min: number; max: number; bytes?: number }
  /** How the vertices are numbered inside; never visible in a result. */
  order: VertexOrder
  ids: { kind: 'integer' | 'text'; sides: IdSide[] }
  degrees: Record<EdgeDirection, DegreeSummary>
  /** Absent if there are none. */
  attributes?: AttributeInfo[]
}

/** Entries in the adjacency lists of one direction. */
export function arcCount({ edges, selfLoops, directed }: GraphInfo): number {
  return directed ? edges : 2 * edges - selfLoops
}

/** The size of the first of u8, u16, f32 and f64 that holds a weight exactly. */
export function weightBytes(weight: number): number {
  if ((weight & 0xffff) === weight) return weight < 256 ? 1 : 2
  return Math.fround(weight) === weight ? 4 : 8
}

/** Of a graph that has no weights, or no edges. */
export const UNIT_WEIGHTS = { min: 1, max: 1, bytes: 1 }
