// One value for each vertex, under the user's ids.

import { Readable } from 'node:stream'
import type { Ranking } from '@graphmill/algorithms/internal'
import type { TopOrder } from '@graphmill/engine/internal'
import { ResultFile } from '@graphmill/graph-io'
import type { Id, ResultColumn, ResultFormat, ResultTable } from '@graphmill/graph-io/internal'
import { InputError, type RunControl, UsageError } from '@graphmill/runtime'
import { didYouMean, quoted } from '@graphmill/runtime/internal'
import type { Attribute } from '@graphmill/shard-format/internal'
import { type AttributeCell, attributeCell } from '../job/attributes.js'
import type { GraphologyGraph } from '../job/graphology.js'
import { refuseToOverwrite } from '../job/outputs.js'
import type { Release } from '../job/ref-counted.js'
import { pathOf } from '../job/sources.js'
import { type Cell, cellOf, parentOf, topRows } from '../job/top.js'
import { releaseWhenCollected } from './lifetime.js'
import { CONTROL_NAMES, inLibraryTerms, libraryCall } from './options.js'

/** A vertex and its value. An id is always text, so that 64-bit ones stay exact. */
export interface Row<Value = number> {
  id: string
  value: Value
  /** In a `top` list that does not follow the values: what it is ordered by. */
  score?: number
  /** With the option `parents`: the vertex before it on a shortest path. */
  parent?: string | null
  /** With the option `label`. A date is in ISO form, and a missing value is null. */
  label?: AttributeCell
  /** With the option `with`. */
  attributes?: Record<string, AttributeCell>
}

export interface SaveOptions extends RunControl {
  /** Default: by the file's extension. */
  format?: ResultFormat
  /** Leaves the value of an unreachable vertex empty, in place of `Infinity`. */
  emptyUnreachable?: boolean
}

export interface RunFacts<Summary> {
  /** A built-in's name, or the file name of your module. */
  readonly algorithm: string
  /** The engine that ran it. */
  readonly engine: string
  /** What it says of the whole graph. */
  readonly summary: Summary
  readonly iterations: number
  /** With `target`: the ids along a shortest path, or null if there is none. */
  readonly path?: string[] | null
  /** With `paths`: so many shortest paths to the target, or all that there are, the shortest first. */
  readonly paths?: { length: number; path: string[] }[]
  /** `prepare` is the loading and deriving that a later run will not repeat. */
  readonly seconds: { prepare: number; compute: number }
  /** The engine's own counters, under their names in `--json`. */
  readonly statistics: Record<string, unknown>
  /** Whether `verify` was asked for. A result that fails it is an error. */
  readonly verified: boolean
  readonly warnings: readonly string[]
}

/**
 * The outcome of a run. It stays readable after its graph is closed. Iterating over it gives a row
 * for each vertex, in id order. An unreachable vertex has the value `Infinity`.
 */
export interface Result<
  Value = number | string | null,
  Summary = Record<string, number | boolean | string>,
> extends RunFacts<Summary>,
    Iterable<Row<Value>> {
  /** The names of its columns: `value`, and perhaps more, such as `parent`. */
  readonly columns: readonly string[]
  has(id: Id): boolean
  /** Throws for an id that is no vertex. */
  get(id: Id, column?: string): Value
  /** The highest values, or the nearest vertices; for components and communities the largest, each with its `size`; for a set first its members, by `score`. */
  top(count?: number): (Row<Value> & ([Value] extends [number] ? unknown : { size?: number }))[]
  /** A new array with every vertex's value, in id order. A value that is an id is given as its index. */
  toArray(column?: string): Float64Array
  /** The id at an index of `toArray`. */
  idAt(index: number): string
  /** The rows, as a stream in object mode. */
  stream(): Readable
  /** Writes a `.tsv`, `.csv`, `.jsonl` or `.parquet` file, whole or not at all. Resolves to any warnings. */
  save(path: string | URL, options?: SaveOptions): Promise<string[]>
  /** Sets an attribute on each node of a graphology graph that has a value. Default: the algorithm's name. */
  assignTo(graph: GraphologyGraph, attribute?: string): void
  /** Frees it now. Only a result that was too large to hold in memory has files to free. */
  close(): Promise<void>
  [Symbol.asyncDispose](): Promise<void>
}

export interface Contents {
  table: ResultTable
  order: TopOrder | Ranking | undefined
  label?: Attribute
  /** Files that saving must not overwrite. */
  inputs: string[]
  /** Absent if the table is in memory. */
  release?: Release
}

export class VertexResult implements Omit<Result, keyof RunFacts<unknown>> {
  readonly columns: string[]
  #contents: Contents | undefined
  readonly #release: Release | undefined
  readonly #algorithm: string

  constructor(facts: RunFacts<unknown>, contents: Contents) {
    Object.assign(this, facts)
    this.columns = contents.table.columns.map(({ name }) => name)
    this.#algorithm = facts.algorithm
    this.#contents = contents
    this.#release = contents.release && releaseWhenCollected(this, contents.release)
  }

  has(id: Id): boolean {
    return this.#rankOf(id) >= 0
  }

  get(id: Id, column?: string): Cell {
    const rank = this.#rankOf(id)
    if (rank < 0) throw new InputError(`${quoted(String(id))} is not a vertex of the graph.`)
    return cellOf(this.#open.table, this.#column(column), rank)
  }

  top(count = 10): (Row<Cell> & { size?: number })[] {
    if (!(count === Infinity || (Number.isInteger(count) && count >= 0)))
      throw new UsageError(`top takes a whole number, not ${quoted(String(count))}.`)
    const { table, order, label } = this.#open
    const rows = [...topRows(table, order, count, label)]
    if (typeof order !== 'object' || !order.isContinued) return rows
    const [values] = table.columns
    const at = (rank: number) => (Number.isNaN(order.at(rank)) ? values.at(rank) : Number.NaN)
    const rest = { ...table, columns: [{ ...values, at }] }
    for (const row of topRows(rest, 'highest', count - rows.length, label)) rows.push(row)
    return rows
  }

  toArray(column?: string): Float64Array {
    const from = this.#column(column)
    const values = new Float64Array(this.#open.table.store.graph.vertices)
    for (let rank = 0; rank < values.length; rank++) values[rank] = from.at(rank)
    return values
  }

  idAt(index: number): string {
    const { ids, graph } = this.#open.table.store
    if (Number.isInteger(index) && index >= 0 && index < graph.vertices) return ids.nameOf(index)
    throw new UsageError(`There is no index ${index} among ${graph.vertices} vertices.`)
  }

  *[Symbol.iterator](): Iterator<Row<Cell>> {
    const { vertices } = this.#open.table.store.graph
    for (let rank = 0; rank < vertices; rank++) if (!this.#isGap(rank)) yield this.#row(rank)
  }

  stream(): Readable {
    return Readable.from(this)
  }

  save(place: string | URL, options: SaveOptions = {}): Promise<string[]> {
    return saveTable(place, options, () => VertexResult.contentsOf(this))
  }

  /** Each value is asked of the result, so that it is neither collected nor closed unnoticed. */
  static contentsOf(result: VertexResult): Contents {
    const { table } = result.#open
    const columns = table.columns.map((column, index) => ({
      ...column,
      at: (rank: number) => result.#open.table.columns[index].at(rank),
    }))
    return { ...result.#open, table: { ...table, columns } }
  }

  assignTo(graph: GraphologyGraph, attribute = this.#algorithm): void {
    const { ids, graph: info } = this.#open.table.store
    for (let rank = 0; rank < info.vertices; rank++) {
      // A vertex on the right goes by its bare id, unless one on the left has that too.
      const isBare = ids.sideOf(rank) === 1 && ids.rankOf(ids.idOf(rank)) === rank
      const node = [ids.nameOf(rank), ...(isBare ? [ids.idOf(rank)] : [])].find((each) =>
        graph.hasNode(each),
      )
      if (node !== undefined && !this.#isGap(rank))
        graph.mergeNodeAttributes(node, { [attribute]: this.#row(rank).value })
    }
  }

  async close(): Promise<void> {
    this.#contents = undefined
    await this.#release?.()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  get #open(): Contents {
    if (this.#contents) return this.#contents
    throw new UsageError('This result is closed.')
  }

  #column(name = this.columns[0]): ResultColumn {
    const column = this.#open.table.columns[this.columns.indexOf(name)]
    if (column) return column
    throw new UsageError(
      `There is no column ${quoted(name)}.${didYouMean(name, this.columns)} Choose from ${this.columns.join(', ')}.`,
    )
  }

  #isGap(rank: number): boolean {
    const { hasGaps = false, columns } = this.#open.table
    return hasGaps && Number.isNaN(columns[0].at(rank))
  }

  #rankOf(id: Id): number {
    const { ids, graph, handle } = this.#open.table.store
    let rank = ids.rankOf(String(id))
    // Vertices that a program added come last, and are in no dictionary.
    const added = /^new:(0|[1-9]\d*)$/.exec(String(id))
    if (rank < 0 && added) rank = handle.graph.vertices + Number(added[1])
    return rank < 0 || rank >= graph.vertices || this.#isGap(rank) ? -1 : rank
  }

  #row(rank: number): Row<Cell> {
    const { table, label } = this.#open
    const cells = table.attributes?.map((each) => [each.name, attributeCell(each, rank)])
    return {
      id: table.store.ids.nameOf(rank),
      value: cellOf(table, table.columns[0], rank),
      ...parentOf(table, rank),
      ...(label && { label: attributeCell(label, rank) }),
      ...(cells?.[0] && { attributes: Object.fromEntries(cells) }),
    }
  }
}

export function saveTable(
  place: string | URL,
  options: SaveOptions,
  contentsOf: () => Pick<Contents, 'table' | 'inputs'>,
): Promise<string[]> {
  return libraryCall(
    'save',
    options,
    ['format', 'emptyUnreachable', ...CONTROL_NAMES],
    async (options) => {
      const { table, inputs } = contentsOf()
      refuseToOverwrite(pathOf(place), inputs)
      const file = new ResultFile(pathOf(place), options.format, options.emptyUnreachable)
      try {
        await file.write(table, options)
        return file.warnings.map(inLibraryTerms)
      } finally {
        file.discard()
      }
    },
  )
}
