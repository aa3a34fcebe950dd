// Writes a result that has a value for edges, or for other pairs of vertices: a row for each.

import { type RunControl, type Team, UsageError } from '@graphmill/runtime'
import { type Message, STANDARD_OUTPUT } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { SIDE_NAMES, StoreReader } from '@graphmill/shard-format/internal'
import { refusePackedOutput } from '../files/containers.js'
import { extensionOf, hasGzipSuffix } from '../files/input.js'
import { claimOutput, type Output, outputName, whileRead } from '../files/output.js'
import { FormulaGuard, type Separator } from '../text/fields.js'
import { EDGE_RESULT_EXTENSIONS, RESULT_WRITERS, type ResultWriter } from './list.js'
import { NUMBER, TEXT } from './row-batch.js'
import { type Field, writeRows } from './row-writer.js'
import { delimited } from './text-result.js'

/** For each of up to six files. Edges lead all over the ids. */
const cacheBytesFor = ({ vertices }: GraphInfo) => 2 ** 20 + 8 * vertices

/** A hub's rows are gone through once for each part of them that is held. */
const [LEAST_HELD_ROWS, MOST_PARTS] = [2 ** 16, 16]
const heldRowsFor = ({ vertices }: GraphInfo) =>
  Math.max(LEAST_HELD_ROWS, Math.ceil(vertices / MOST_PARTS))

/** Visits the rows that have this source, in their order. Both ends are ranks. */
export type EdgeRows = (source: number, visit: (target: number, value: number) => void) => void

interface EdgeLayout {
  /** What the header calls the value. */
  column: string
  /** In a bipartite graph a row's ends share a side, which a further column names. Otherwise they are left and right. */
  staysOnOneSide?: boolean
}

type GroupOfEdge = (source: number, target: number) => number

/** Each edge but the self-loops, in id order and without a value. */
function edgesOf(store: StoreReader): EdgeRows {
  const { directed, degrees } = store.graph
  const ranks = new Uint32Array(degrees.out.max)
  let [source, count] = [-1, 0]
  function add(target: number): void {
    const other = store.rankOfVertex(target)
    if (other > source || (directed && other < source)) ranks[count++] = other
  }
  return (rank, visit) => {
    if (rank !== source) {
      ;[source, count] = [rank, 0]
      store.forEachEdge(store.vertexOfRank(rank), 'out', add)
      ranks.subarray(0, count).sort()
    }
    for (let i = 0; i < count; i++) visit(ranks[i], 0)
  }
}

/** Groups are below the number of vertices, and are numbered anew from 0 as they come. The ends are ranks. */
function numbered(store: StoreReader, groupOf: GroupOfEdge): GroupOfEdge {
  const numbers = new Int32Array(store.graph.vertices).fill(-1)
  let groups = 0
  return (source, target) => {
    const group = groupOf(store.vertexOfRank(source), store.vertexOfRank(target))
    if (numbers[group] < 0) numbers[group] = groups++
    return numbers[group]
  }
}

function countRows(edges: EdgeRows, vertices: number): number {
  let rows = 0
  const count = () => rows++
  for (let source = 0; source < vertices; source++) edges(source, count)
  return rows
}

/** Finds rows by their numbers, which may never fall. It holds those of one source, or a part of a hub's. */
class RowCursor {
  private source = -1
  /** The source's rows, and those of them that are held. */
  private start = 0
  private end = 0
  private first = 0
  private last = 0
  private readonly targets: Uint32Array
  private readonly values: Float64Array
  private readonly add = (target: number, value: number) => {
    const place = this.end++ - this.first
    if (place < 0 || place >= this.targets.length) return
    this.targets[place] = target
    this.values[place] = value
  }

  constructor(
    private readonly rows: EdgeRows,
    mostRows: number,
  ) {
    this.targets = new Uint32Array(mostRows)
    this.values = new Float64Array(mostRows)
  }

  sourceAt(row: number): number {
    this.placeOf(row)
    return this.source
  }

  targetAt(row: number): number {
    return this.targets[this.placeOf(row)]
  }

  valueAt(row: number): number {
    return this.values[this.placeOf(row)]
  }

  private placeOf(row: number): number {
    while (row >= this.last) {
      if (this.last === this.end) {
        this.source++
        this.start = this.end
      }
      this.first = this.last
      this.end = this.start
      this.rows(this.source, this.add)
      this.last = Math.min(this.end, this.first + this.targets.length)
    }
    return row - this.first
  }
}

export class EdgeFile {
  /** What `write` had to tell the user. */
  readonly warnings: Message[] = []
  private readonly separator: Separator
  private readonly staged: Output

  constructor(
    readonly path: string,
    format?: string,
  ) {
    refusePackedOutput(path)
    const wanted = format?.toLowerCase() ?? (path === STANDARD_OUTPUT ? 'tsv' : extensionOf(path))
    const isNamed = ({ extensions }: ResultWriter) => extensions[0] === wanted
    const separator = Object.values(RESULT_WRITERS).find(isNamed)?.separator
    if (!separator)
      throw new UsageError(
        format
          ? `Edges cannot be written as ${format}, but only as ${EDGE_RESULT_EXTENSIONS}.`
          : `The name ${path} shows no format for edges. End it in ${EDGE_RESULT_EXTENSIONS}.`,
      )
    this.separator = separator
    this.staged = claimOutput(path)
  }

  bytesFor(graph: GraphInfo): number {
    const groupBytes = 4 * graph.vertices + 4 * graph.degrees.out.max
    return 6 * cacheBytesFor(graph) + 12 * heldRowsFor(graph) + groupBytes
  }

  /** Returns the number of rows. */
  async write(
    result: { store: StoreReader; edges?: EdgeRows; groupOfEdge?: GroupOfEdge },
    { column, staysOnOneSide }: EdgeLayout,
    control: RunControl & { team?: Team },
  ): Promise<number> {
    const { path, separator, staged } = this
    const { handle } = result.store
    const store = new StoreReader(handle, cacheBytesFor(handle.graph))
    const { ids, graph } = store
    const { edges = () => {}, groupOfEdge } = result
    const rows = groupOfEdge ? graph.edges - graph.selfLoops : countRows(edges, graph.vertices)
    const cursor = new RowCursor(groupOfEdge ? edgesOf(store) : edges, heldRowsFor(graph))
    const groupOf = groupOfEdge && numbered(store, groupOfEdge)
    const numberOf = (row: number) =>
      groupOf ? groupOf(cursor.sourceAt(row), cursor.targetAt(row)) : cursor.valueAt(row)
    const guard = new FormulaGuard()
    const idField = (rankAt: (row: number) => number): Field =>
      ids.fitsInDoubles()
        ? { spelling: NUMBER, numberOf: (row) => ids.numberOf(rankAt(row)) }
        : { spelling: TEXT, textOf: (row) => guard.field(ids.idOf(rankAt(row)), separator) }
    const fields: Record<string, Field> = {
      source: idField((row) => cursor.sourceAt(row)),
      target: idField((row) => cursor.targetAt(row)),
      [column]: { spelling: NUMBER, numberOf },
    }
    if (staysOnOneSide && ids.bipartite)
      fields.side = {
        spelling: TEXT,
        textOf: (row) => SIDE_NAMES[ids.sideOf(cursor.sourceAt(row))],
      }
    const names = Object.keys(fields)
    const header = `${names.join(separator)}\n`
    const table = {
      header,
      rows,
      fields: Object.values(fields),
      glue: delimited(separator).glue(names),
    }
    await whileRead(writeRows(staged.file, table, { ...control, gzip: hasGzipSuffix(path) }))
    staged.commit()
    this.warnings.push(...guard.warnings(outputName(path)))
    return rows
  }

  discard(): void {
    this.staged.discard()
  }
}
