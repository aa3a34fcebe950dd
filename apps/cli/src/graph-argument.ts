// A GRAPH argument is a store, or a file that is imported for the length of the command.

import { join } from 'node:path'
import {
  displayName,
  type ImportReport,
  type ReadOptions,
  TemporaryStore,
  type UpdateReport,
} from '@graphmill/graph-io/internal'
import { formatCount, plural, ScratchFolder, stopwatch } from '@graphmill/runtime/internal'
import {
  type GraphInfo,
  reclaimInStore,
  Store,
  type StoreReader,
} from '@graphmill/shard-format/internal'
import type { Context } from './context.js'
import { isFolder, refuseReadOptions } from './paths.js'

export interface OpenedGraph {
  /** A file's may move from memory to disk, so it is asked for when it is needed. */
  readonly store: StoreReader
  /** Absent for a store. */
  temporary?: TemporaryStore
  importSeconds: number
}

export function describeGraph({ vertices, edges, directed, weights, ids }: GraphInfo): string {
  const kind = [
    directed ? 'directed' : 'undirected',
    ...(weights ? ['weighted'] : []),
    ...(ids.sides.length > 1 ? ['bipartite'] : []),
  ]
  return `${plural(vertices, 'vertex', 'vertices')}, ${plural(edges, 'edge')}, ${kind.join(', ')}, ${ids.kind} ids`
}

export function describeUpdate({
  added,
  removed,
  reweighted,
  newVertices,
}: Pick<UpdateReport, 'added' | 'removed' | 'reweighted' | 'newVertices'>): string {
  return `${plural(added, 'edge')} added, ${formatCount(removed)} removed, ${formatCount(reweighted)} reweighted; ${plural(newVertices, 'new vertex', 'new vertices')}`
}

export const describeRepeats = (repeats: number) =>
  repeats > 0 ? `; ${plural(repeats, 'repeated edge')} merged` : ''

export function tellOfReading(
  file: string,
  report: Omit<ImportReport, 'format'>,
  terminal: Context['terminal'],
): void {
  terminal.inform(
    `Read ${displayName(file)} as ${report.description}: ${describeGraph(report.graph)}${describeRepeats(report.repeats)}.`,
  )
  terminal.warn(report.notes)
}

export async function openGraph(
  path: string,
  options: ReadOptions,
  { resources, terminal, defer }: Context,
  { mayHold = false } = {},
): Promise<OpenedGraph> {
  if (isFolder(path)) {
    const store = Store.open(path)
    defer(() => store.close())
    refuseReadOptions(store, options)
    reclaimInStore(store)
    return { store, importSeconds: 0 }
  }
  const elapsed = stopwatch()
  const scratch = new ScratchFolder(resources.scratch)
  defer(() => scratch.remove())
  const all = { ...options, ...resources, mayHold }
  const temporary = await TemporaryStore.import(path, join(scratch.path, 'store'), all)
  defer(() => temporary.close())
  tellOfReading(path, temporary.report, terminal)
  return {
    get store() {
      return temporary.store
    },
    temporary,
    importSeconds: elapsed(),
  }
}

/** What `run`, `info` and `import` all print under `--json`. */
export function graphFields({ vertices, edges, directed }: GraphInfo) {
  return { vertices, edges, directed }
}
