// A plain edge list with integer ids, which workers can read a share each of without a store.

import { InputError } from '@graphmill/runtime'
import { type Message, quoted, statOf } from '@graphmill/runtime/internal'
import type { GraphSink } from '@graphmill/shard-format/internal'
import type { Part, ReadContext } from '../contract/plan.js'
import { checkReadOptions, type ReadOptions } from '../contract/read-options.js'
import { containerOf } from '../files/containers.js'
import { FaultError, toInputError } from '../files/faults.js'
import { InputOpener, STANDARD_INPUT } from '../files/opener.js'
import { formatOf } from '../formats/detect.js'
import { edgeTableReader } from '../table/edge-table.js'
import type { EdgeTableLayout } from '../table/layout.js'
import { lineStartFrom } from '../text/pieces.js'
import { planContext, planFormat } from './planning.js'

/** Between two reports of progress. */
const PIECE_BYTES = 2 ** 22
const PLAIN_INTEGER = /^(0|-?[1-9]\d*)$/

/** Plain data. */
export interface EdgeList {
  part: Part<EdgeTableLayout>
  directed: boolean
  weighted: boolean
  duplicates: NonNullable<ReadOptions['duplicates']>
  description: string
  warnings: Message[]
}

/** The file turned out to need all that an import can do. */
export class NotPlainError extends InputError {}

/** Undefined for a file that must be imported: compressed, piped, of another format, and so on. */
export async function planEdgeList(
  file: string,
  options: ReadOptions,
): Promise<EdgeList | undefined> {
  checkReadOptions(options)
  const stats = file === STANDARD_INPUT ? undefined : statOf(file)
  if (!stats?.isFile() || options.vertices !== undefined || options.bipartite) return undefined
  const input = { name: file, path: file, start: 0, end: stats.size }
  // Without a scratch folder, since nothing that needs a copy gets further.
  const opener = new InputOpener('', options.encoding, {})
  if (containerOf(input) || (opener.encodingOf(input)?.label ?? 'utf-8') !== 'utf-8')
    return undefined
  const warnings: Message[] = []
  const planning = { opener, options, revisions: {}, memoryBytes: Infinity }
  const context = planContext(file, planning, warnings)
  try {
    const format = await formatOf(context)
    if (!format.separator) return undefined
    const { parts, directed, weighted, bipartite, description } = await planFormat(format, context)
    if (bipartite || options.textIds) return undefined
    const { duplicates = 'min' } = options
    const part = parts[0] as Part<EdgeTableLayout>
    return { part, directed, weighted, duplicates, description, warnings }
  } catch (error) {
    if (!(error instanceof FaultError)) throw error
    if (error.fault.revisions) return undefined
    throw toInputError(error.fault)
  }
}

/** Reads the lines that start in one of so many equal shares of the bytes. */
export function readEdgeListShare(
  { part: { input, layout } }: EdgeList,
  share: { index: number; count: number },
  addEdge: GraphSink['addEdge'],
  onRead?: (bytes: number, total: number) => void,
): void {
  const notPlain = (cause: string) =>
    new NotPlainError(`${input.name} is no plain edge list: ${cause}.`)
  function integerAt(bytes: Uint8Array, start: number, end: number): number {
    const text = Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start).toString()
    if (PLAIN_INTEGER.test(text) && Number.isSafeInteger(Number(text))) return Number(text)
    throw notPlain(`the id ${quoted(text)} is no integer below 2^53`)
  }
  function addVertex(): never {
    throw notPlain('a row has only one end')
  }
  const sink = {
    addVertex,
    addNamedVertex: addVertex,
    stride: 4,
    targetSide: 0,
    addEdge,
    addEdges(records: Uint32Array) {
      const weights = new Float64Array(records.buffer, records.byteOffset, records.length / 2)
      for (let i = 0; i < records.length; i += 4)
        addEdge(records[i], records[i + 1], weights[(i >> 1) + 1])
    },
    addNamedEdge: (bytes, sourceStart, sourceEnd, targetStart, targetEnd, weight) =>
      addEdge(
        integerAt(bytes, sourceStart, sourceEnd),
        integerAt(bytes, targetStart, targetEnd),
        weight,
      ),
    addNamedEdges(bytes, spans, weights) {
      const idAt = (index: number) => integerAt(bytes, spans[index], spans[index + 1])
      for (let i = 0; i < weights.length; i++) addEdge(idAt(4 * i), idAt(4 * i + 2), weights[i])
    },
  } satisfies Partial<GraphSink>
  const cut = (index: number) =>
    index === share.count
      ? input.end
      : lineStartFrom(
          input,
          input.start + Math.floor(((input.end - input.start) * index) / share.count),
        )
  const [start, end] = [cut(share.index), cut(share.index + 1)]
  const context: Partial<ReadContext> = {
    input,
    sink: sink as GraphSink,
    tally: { entries: 0, firstSeen: {} },
    forEachPiece(scanner, body) {
      for (let from = start, to = start; from < end; from = to) {
        to = from + PIECE_BYTES < end ? lineStartFrom(input, from + PIECE_BYTES) : end
        scanner.seek(from, to)
        body()
        onRead?.(to - start, end - start)
      }
    },
  }
  try {
    edgeTableReader.read(context as ReadContext, layout)
  } catch (error) {
    if (!(error instanceof FaultError)) throw error
    throw error.fault.revisions
      ? notPlain('its rows need a second reading')
      : toInputError(error.fault)
  }
  // An import says what it made of such rows.
  if (Object.keys(context.tally?.firstSeen ?? {}).length > 0)
    throw notPlain('some rows look like headers or comments')
}
