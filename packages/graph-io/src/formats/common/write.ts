// What the writers of several formats share.

import type { GraphInfo } from '@graphmill/shard-format'
import type { ExportJob } from '../../contract/writer.js'
import type { SequentialWriter } from '../../files/sequential-writer.js'

const LONG_TEXT = 2 ** 12

type EdgeSpeller<T> = (source: number, target: number, weight: number) => T

/** Each edge once, as `spell` writes it; an undirected one from its smaller end. */
export function* eachEdge<T>(
  { graph, out }: ExportJob,
  writer: Pick<SequentialWriter, 'done'>,
  spell: EdgeSpeller<T>,
): Generator<T> {
  for (let source = 0, arc = 0; source < graph.vertices; source++) {
    for (const end = out.start(source + 1); arc < end; arc++) {
      const target = out.target(arc)
      if (graph.directed || source <= target) yield spell(source, target, out.weight(arc))
    }
    writer.done = arc
  }
}

export function* eachIndex(count: number, spell: (index: number) => string): Generator<string> {
  for (let index = 0; index < count; index++) yield spell(index)
}

/** How a format spells a vertex. */
export interface VertexSpelling {
  start(rank: number): string
  values?: ((rank: number) => string)[]
  /** What goes before the first value that is not empty, and between any two. */
  before?: [first: string, others: string]
  end: string
  /** In place of `end`, after any values. */
  endOfValues?: string
}

/** A vertex with long values comes in pieces, since a thousand of them would make many megabytes. */
export function* eachVertex(
  { graph }: ExportJob,
  { start, values = [], before = ['', ''], end, endOfValues = end }: VertexSpelling,
): Generator<string> {
  for (let rank = 0; rank < graph.vertices; rank++) {
    let text = start(rank)
    let hasValues = false
    for (let i = 0; i < values.length; i++) {
      const value = values[i](rank)
      if (value === '') continue
      text += before[hasValues ? 1 : 0] + value
      hasValues = true
      if (text.length < LONG_TEXT) continue
      yield text
      text = ''
    }
    yield text + (hasValues ? endOfValues : end)
  }
}

/** Writes the job's file with one line for each edge. */
export function writeEdges(job: ExportJob, header: string, spell: EdgeSpeller<string>) {
  const writer = job.create(job.path)
  return writer.writeText(eachEdge(job, writer, spell), header)
}

/** Writes the job's file with one line for each vertex: any `label`, then its arcs. */
export function writeLists(
  { graph, out, path, create }: ExportJob,
  header: string,
  spell: (target: number, weight: number) => string,
  label = (_vertex: number, _degree: number) => '',
) {
  const writer = create(path)
  function* lines() {
    for (let vertex = 0, arc = 0; vertex < graph.vertices; vertex++) {
      const end = out.start(vertex + 1)
      let before = label(vertex, end - arc)
      yield before
      for (before &&= ' '; arc < end; arc++, before = ' ')
        yield before + spell(out.target(arc), out.weight(arc))
      yield '\n'
      writer.done = arc
    }
  }
  return writer.writeText(lines(), header)
}

/** Counts from `first`. With `bySide`, the right side of a bipartite graph starts over. */
export function numberer({ graph, ids }: ExportJob, first: number, bySide = true) {
  return (rank: number) =>
    first + rank - (bySide && ids.sideOf(rank) === 1 ? graph.ids.sides[0].count : 0)
}

/** The rows and the columns of the graph's matrix. */
export const matrixSize = ({ ids: { sides } }: GraphInfo) =>
  `${sides[0].count} ${(sides[1] ?? sides[0]).count}`

/** The weight after a separator, or nothing in an unweighted graph. `inf` is what C and Python read. */
export function weightSpeller({ graph }: ExportJob, separator: string): (weight: number) => string {
  if (!graph.weights) return () => ''
  return (weight) => separator + (Number.isFinite(weight) ? weight : weight > 0 ? 'inf' : '-inf')
}

export function everyWeight({ graph, out }: ExportJob, test: (weight: number) => boolean): boolean {
  if (!graph.weights) return true
  for (let arc = 0, end = out.start(graph.vertices); arc < end; arc++)
    if (!test(out.weight(arc))) return false
  return true
}

export const isInt32 = (weight: number) => (weight | 0) === weight

export function warnOfFractions(job: ExportJob, format: string): void {
  if (everyWeight(job, isInt32)) return
  job.warn(
    `${format} is meant for 32-bit whole weights. These were written exactly, which other tools may refuse.`,
  )
}
