import { formatCount, option, say } from '@graphmill/runtime/internal'
import { type GraphSink, MAX_ID_BYTES } from '@graphmill/shard-format/internal'
import { smallInteger } from './numbers.js'
import type { Scanner } from './scanner.js'

export function checkId(
  scanner: Pick<Scanner, 'fault'>,
  start: number,
  end: number,
  role: string,
): void {
  if (end === start) {
    throw scanner.fault(
      start,
      say`the ${role} is empty. Fill it in, pass ${option('missing', "''")} to take such rows as no edges, or choose other columns with ${option('columns')}.`,
    )
  }
  if (end - start > MAX_ID_BYTES) {
    throw scanner.fault(
      start,
      `the ${role} is longer than the limit of ${formatCount(MAX_ID_BYTES)} bytes for an id.`,
    )
  }
}

/** Adds an edge between ids as they are spelled, the fast way if both are small integers. */
export function addSpelledEdge(
  sink: GraphSink,
  bytes: Uint8Array,
  sourceStart: number,
  sourceEnd: number,
  targetStart: number,
  targetEnd: number,
  weight: number,
): void {
  const source = smallInteger(bytes, sourceStart, sourceEnd)
  const target = source < 0 ? -1 : smallInteger(bytes, targetStart, targetEnd)
  if (target >= 0) sink.addEdge(source, target, weight)
  else sink.addNamedEdge(bytes, sourceStart, sourceEnd, targetStart, targetEnd, weight)
}

export function addSpelledVertex(
  sink: GraphSink,
  bytes: Uint8Array,
  start: number,
  end: number,
  side: number,
): void {
  const id = smallInteger(bytes, start, end)
  if (id >= 0) sink.addVertex(id, side)
  else sink.addNamedVertex(bytes, start, end, side)
}

/** No id may have these. */
export const UNSPELLABLE = /[\0\p{Surrogate}]/u

let spelled: Buffer | undefined

/** The slow way, for ids that have been checked. */
export function addTextEdge(sink: GraphSink, source: string, target: string, weight: number): void {
  spelled ??= Buffer.allocUnsafeSlow(2 * MAX_ID_BYTES)
  const middle = spelled.write(source)
  addSpelledEdge(sink, spelled, 0, middle, middle, middle + spelled.write(target, middle), weight)
}

export function addTextVertex(sink: GraphSink, id: string, side: number): void {
  spelled ??= Buffer.allocUnsafeSlow(2 * MAX_ID_BYTES)
  addSpelledVertex(sink, spelled, 0, spelled.write(id), side)
}
