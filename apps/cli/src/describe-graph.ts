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

export const describeKept = (rows: ImportReport['rows']) =>
  rows ? `; ${formatCount(rows.kept)} of ${plural(rows.read, 'row')} kept` : ''

export function tellOfReading(
  file: string,
  report: Omit<ImportReport, 'format' | 'notes'>,
  terminal: Terminal,
): void {
  const { description, graph, whole, repeats, rows } = report
  terminal.inform(
    `Read ${displayName(file)} as ${description}: ${describeGraph(whole ?? graph)}${describeKept(rows)}${describeRepeats(repeats)}.`,
  )
  if (whole)
    terminal.inform(
      `Kept ${plural(graph.vertices, 'vertex', 'vertices')} and ${plural(graph.edges, 'edge')}.`,
    )
  terminal.warn(report.warnings)
}

/** What `run`, `info` and `import` all print under `--json`. */
export function graphFields({ vertices, edges, directed }: GraphInfo) {
  return { vertices, edges, directed }
}
