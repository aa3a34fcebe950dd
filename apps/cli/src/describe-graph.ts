// What the commands say of a graph.

import type { ImportReport, UpdateReport } from '@graphmill/graph-io'
import { displayName } from '@graphmill/graph-io/internal'
import { formatCount, plural } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { Terminal } from './terminal.js'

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
  report: Omit<ImportReport, 'format' | 'notes'>,
  terminal: Terminal,
): void {
  terminal.inform(
    `Read ${displayName(file)} as ${report.description}: ${describeGraph(report.graph)}${describeRepeats(report.repeats)}.`,
  )
  terminal.warn(report.warnings)
}

/** What `run`, `info` and `import` all print under `--json`. */
export function graphFields({ vertices, edges, directed }: GraphInfo) {
  return { vertices, edges, directed }
}
