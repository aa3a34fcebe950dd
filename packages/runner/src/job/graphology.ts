// graphology's graphs, known by their shape so that it need not be installed.

import type { Edge, VertexAttributes } from '@graphmill/graph-io/internal'
import { UsageError } from '@graphmill/runtime'
import { option, quoted, say } from '@graphmill/runtime/internal'

export interface GraphologyGraph {
  readonly type: string
  readonly directedSize: number
  readonly undirectedSize: number
  nodes(): string[]
  edgeEntries(): Iterable<{
    source: string
    target: string
    attributes: object
    undirected: boolean
  }>
  getNodeAttributes?(node: string): object
  hasNode(node: string): boolean
  mergeNodeAttributes(node: string, attributes: object): unknown
}

export const isGraphology = (source: object): source is GraphologyGraph =>
  'edgeEntries' in source && 'directedSize' in source

export function edgesOfGraphology(
  graph: GraphologyGraph,
  named: string | null | undefined,
  directed = graph.directedSize > 0 || (graph.undirectedSize === 0 && graph.type !== 'undirected'),
) {
  const weightAttribute = named === undefined ? 'weight' : named
  const weightOf = (attributes: object) =>
    weightAttribute === null ? undefined : Reflect.get(attributes, weightAttribute)
  function isWeighted(): boolean {
    for (const { attributes } of graph.edgeEntries())
      if (weightOf(attributes) !== undefined) return true
    return false
  }
  function* edges(): Iterable<Edge> {
    const usual = weightAttribute !== null && isWeighted() ? 1 : undefined
    if (named && !usual && graph.directedSize + graph.undirectedSize > 0)
      throw new UsageError(
        say`No edge has the attribute ${quoted(named)}. Correct ${option('weightAttribute')}.`,
      )
    for (const { source, target, attributes, undirected } of graph.edgeEntries()) {
      const weight = weightOf(attributes) ?? usual
      yield [source, target, weight]
      if (directed && undirected && source !== target) yield [target, source, weight]
    }
  }
  return { edges: edges(), directed }
}

export function attributesOfGraphology(graph: GraphologyGraph): VertexAttributes {
  const of = (node: string) => graph.getNodeAttributes?.(node) ?? {}
  const names = new Set<string>()
  for (const node of graph.nodes()) {
    for (const [name, value] of Object.entries(of(node)))
      if (Object(value) !== value || value instanceof Date) names.add(name)
  }
  return { names: [...names], of }
}
