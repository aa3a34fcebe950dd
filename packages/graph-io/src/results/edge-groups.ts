// Writes one row for each edge but the self-loops, in id order, with the number of its group.

import { type RunControl, UsageError } from '@graphmill/runtime'
import { type Message, StagedFile } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { StoreReader } from '@graphmill/shard-format/internal'
import { refusePackedOutput } from '../files/containers.js'
import { extensionOf, hasGzipSuffix } from '../files/input.js'
import { SequentialWriter } from '../files/sequential-writer.js'
import { FormulaGuard, type Separator } from '../text/fields.js'
import { EDGE_RESULT_EXTENSIONS, RESULT_WRITERS, type ResultWriter } from './list.js'

/** For each of up to six files. Edges lead all over the ids. */
const cacheBytesFor = ({ vertices }: GraphInfo) => 2 ** 20 + 8 * vertices

export class EdgeGroupFile {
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

  /** Groups are below the number of vertices, and are numbered anew from 0 as they come. */
  async write(
    { handle }: StoreReader,
    groupOf: (source: number, target: number) => number,
    control: RunControl,
  ): Promise<void> {
    const { path, separator, staged } = this
    const store = new StoreReader(handle, cacheBytesFor(handle.graph))
    const { vertices, directed } = store.graph
    const progress = { ...control, phase: 'writing edges', total: vertices }
    const writer = new SequentialWriter(staged.file, { ...progress, gzip: hasGzipSuffix(path) })
    const guard = new FormulaGuard()
    const idOf = (rank: number) => guard.field(store.ids.idOf(rank), separator)
    const numbers = new Int32Array(vertices).fill(-1)
    function* lines() {
      yield `${['source', 'target', 'value'].join(separator)}\n`
      for (let rank = 0, groups = 0; rank < vertices; writer.done = ++rank) {
        const source = store.vertexOfRank(rank)
        const ranks: number[] = []
        store.forEachEdge(source, 'out', (target) => ranks.push(store.rankOfVertex(target)))
        for (const other of Uint32Array.from(ranks).sort()) {
          if (other === rank || (!directed && other < rank)) continue
          const group = groupOf(source, store.vertexOfRank(other))
          if (numbers[group] < 0) numbers[group] = groups++
          yield `${idOf(rank)}${separator}${idOf(other)}${separator}${numbers[group]}\n`
        }
      }
    }
    await writer.writeText(lines())
    staged.commit()
    this.warnings.push(...guard.warnings(path))
  }

  discard(): void {
    this.staged.discard()
  }
}
