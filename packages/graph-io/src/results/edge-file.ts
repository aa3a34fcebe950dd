// Writes a result that has a value for edges, or for other pairs of vertices: a row for each.

import { type RunControl, UsageError } from '@graphmill/runtime'
import { type Message, StagedFile } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { SIDE_NAMES, StoreReader } from '@graphmill/shard-format/internal'
import { refusePackedOutput } from '../files/containers.js'
import { extensionOf, hasGzipSuffix } from '../files/input.js'
import { SequentialWriter } from '../files/sequential-writer.js'
import { FormulaGuard, type Separator } from '../text/fields.js'
import { EDGE_RESULT_EXTENSIONS, RESULT_WRITERS, type ResultWriter } from './list.js'

/** For each of up to six files. Edges lead all over the ids. */
const cacheBytesFor = ({ vertices }: GraphInfo) => 2 ** 20 + 8 * vertices

/** Visits the rows that have this source, in their order. Both ends are ranks. */
export type EdgeRows = (source: number, visit: (target: number, value: number) => void) => void

interface EdgeLayout {
  /** What the header calls the value. */
  column: string
  /** In a bipartite graph a row's ends share a side, which a further column names. Otherwise they are left and right. */
  staysOnOneSide?: boolean
}

type GroupOfEdge = (source: number, target: number) => number

/** Each edge but the self-loops, in id order. Groups are below the number of vertices, and are numbered anew from 0 as they come. */
function rowsOfGroups(store: StoreReader, groupOf: GroupOfEdge): EdgeRows {
  const { vertices, directed } = store.graph
  const numbers = new Int32Array(vertices).fill(-1)
  let groups = 0
  return (rank, visit) => {
    const source = store.vertexOfRank(rank)
    const ranks: number[] = []
    store.forEachEdge(source, 'out', (target) => ranks.push(store.rankOfVertex(target)))
    for (const other of Uint32Array.from(ranks).sort()) {
      if (other === rank || (!directed && other < rank)) continue
      const group = groupOf(source, store.vertexOfRank(other))
      if (numbers[group] < 0) numbers[group] = groups++
      visit(other, numbers[group])
    }
  }
}

export class EdgeFile {
  /** What `write` had to tell the user. */
  readonly warnings: Message[] = []
  private readonly separator: Separator
  private readonly staged: StagedFile

  constructor(readonly path: string) {
    refusePackedOutput(path)
    const isNamed = ({ extensions }: ResultWriter) => extensions[0] === extensionOf(path)
    const separator = Object.values(RESULT_WRITERS).find(isNamed)?.separator
    if (!separator)
      throw new UsageError(
        `The name ${path} shows no format for edges. End it in ${EDGE_RESULT_EXTENSIONS}.`,
      )
    this.separator = separator
    this.staged = new StagedFile(path)
  }

  bytesFor(graph: GraphInfo): number {
    return 6 * cacheBytesFor(graph) + 4 * graph.vertices + 24 * graph.degrees.out.max
  }

  /** Returns the number of rows. */
  async write(
    result: { store: StoreReader; edges?: EdgeRows; groupOfEdge?: GroupOfEdge },
    { column, staysOnOneSide }: EdgeLayout,
    control: RunControl,
  ): Promise<number> {
    const { path, separator, staged } = this
    const { handle } = result.store
    const store = new StoreReader(handle, cacheBytesFor(handle.graph))
    const { ids, graph } = store
    const rows = result.groupOfEdge ? rowsOfGroups(store, result.groupOfEdge) : result.edges
    const progress = { ...control, phase: 'writing edges', total: graph.vertices }
    const writer = new SequentialWriter(staged.file, { ...progress, gzip: hasGzipSuffix(path) })
    const guard = new FormulaGuard()
    const idOf = (rank: number) => guard.field(ids.idOf(rank), separator)
    const hasSides = staysOnOneSide && ids.bipartite
    let count = 0
    function* lines() {
      yield `${['source', 'target', column, ...(hasSides ? ['side'] : [])].join(separator)}\n`
      for (let rank = 0; rank < graph.vertices; writer.done = ++rank) {
        const cells: number[] = []
        rows?.(rank, (target, value) => cells.push(target, value))
        const side = hasSides ? separator + SIDE_NAMES[ids.sideOf(rank)] : ''
        for (let at = 0; at < cells.length; at += 2, count++)
          yield `${idOf(rank)}${separator}${idOf(cells[at])}${separator}${cells[at + 1]}${side}\n`
      }
    }
    await writer.writeText(lines())
    staged.commit()
    this.warnings.push(...guard.warnings(path))
    return count
  }

  discard(): void {
    this.staged.discard()
  }
}
