// What the formats with a notation of their own share.

import { KIB, type Message, option, quoted, say } from '@graphmill/runtime/internal'
import type { ExportJob } from '../../contract/writer.js'
import { placeOf } from '../../files/faults.js'
import { type Input, readHead } from '../../files/input.js'
import { eachEdge, eachVertex, type VertexSpelling } from './write.js'

const OPENING_BYTES = 64 * KIB

/** The start of a text with its comments, which a preview leaves out. */
export const openingOf = (input: Input) => readHead(input, OPENING_BYTES).toString()

/** The whole lines of the opening that are not empty, trimmed. */
export function openingLines(input: Input): string[] {
  const lines = openingOf(input).split(/[\r\n]+/)
  if (input.end - input.start > OPENING_BYTES) lines.pop()
  return lines.map((line) => line.trim()).filter(Boolean)
}

export function furtherGraph(input: Input, offset: number): Message {
  return say`${placeOf(input, offset)} starts a further graph, and only the first was read. To read another, pass ${option('skipLines')} with the number of lines above it.`
}

/** `who` are those who mean such a file to be undirected. */
export function unstatedDirection(name: string, who: string): Message {
  return say`${name} does not state its direction, so it was read as directed. ${who} such a file for undirected: pass ${option('directed', false)} for that.`
}

/** For ids that the format holds, but one of its usual readers gets wrong. */
export function warnOfIds({ graph, ids, warn }: ExportJob, pattern: RegExp, trouble: string): void {
  if (ids.kind !== 'text') return
  for (let rank = 0; rank < graph.vertices; rank++) {
    const name = ids.nameOf(rank)
    if (!pattern.test(name)) continue
    warn(`${trouble}, as in ${quoted(name)}.`)
    return
  }
}

export interface Listing {
  header: string
  vertex: VertexSpelling
  between?: string
  edge(source: number, target: number, weight: number): string
  footer?: string
}

/** Writes the job's file with every vertex, and then every edge. */
export function writeListing(job: ExportJob, listing: Listing): Promise<void> {
  const writer = job.create(job.path)
  function* pieces() {
    yield* eachVertex(job, listing.vertex)
    yield listing.between ?? ''
    yield* eachEdge(job, writer, listing.edge)
    yield listing.footer ?? ''
  }
  return writer.writeText(pieces(), listing.header)
}
