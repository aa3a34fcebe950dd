// What a portable program means: its rounds, one vertex and one edge at a time.

import type { Vertex, VertexProgram, View } from '../programs/vertex-program.js'

export const SOURCES = Uint32Array.of(0, 17, 18, 61)

export type WeightedEdge = [source: number, target: number, weight: number]

export const FOLDS: Record<string, (messages: number[], own: number) => number> = {
  sum: (messages) => messages.reduce((a, b) => a + b, 0),
  min: (messages) => Math.min(...messages),
  max: (messages) => Math.max(...messages),
  mode(messages, own) {
    const votes = (message: number) => messages.filter((other) => other === message).length
    return messages.toSorted((a, b) => votes(b) - votes(a) || a - b)[0] ?? own
  },
  'h-index': (messages) =>
    messages.toSorted((a, b) => b - a).filter((each, index) => each >= index + 1).length,
}

/** The vertices are 0 up to `count`, and `arcs` has no repeats. */
export interface PlainGraph {
  count: number
  arcs: WeightedEdge[]
  directed: boolean
}

export const verticesOf = ({ count, arcs }: PlainGraph) =>
  Array.from({ length: count }, (_, rank): Vertex => {
    const out = arcs.filter(([source]) => source === rank)
    const inDegree = arcs.filter(([, target]) => target === rank).length
    const outWeight = out.reduce((sum, [, , weight]) => sum + weight, 0)
    return { rank, isSource: SOURCES.includes(rank), outDegree: out.length, inDegree, outWeight }
  })

/** The edges that messages follow. */
export function edgesOf(
  { arcs, directed }: PlainGraph,
  view: View,
  selfLoops = true,
): WeightedEdge[] {
  const reversed = arcs.map(([source, target, weight]): WeightedEdge => [target, source, weight])
  const both = [...arcs, ...reversed]
  const merged = new Map<string, WeightedEdge>()
  for (const [source, target, weight] of both)
    merged.set(`${source} ${target}`, [
      source,
      target,
      weight + (merged.get(`${source} ${target}`)?.[2] ?? 0),
    ])
  const edges = directed
    ? { out: arcs, in: reversed, both, simple: [...merged.values()] }[view]
    : arcs
  return edges.filter(([source, target]) => source !== target || (selfLoops && view !== 'simple'))
}

export function referenceRun(program: VertexProgram, graph: PlainGraph, view: View): number[] {
  const vertices = verticesOf(graph)
  const edges = edgesOf(graph, view, program.selfLoops)
  const {
    combine,
    identity = 0,
    everyRound,
    send = (value: number) => value,
    along = (message: number) => message,
  } = program
  const fold =
    typeof combine === 'string'
      ? FOLDS[combine]
      : (messages: number[]) => messages.reduce((a, b) => combine(a, b), identity)

  let values = vertices.map(program.init)
  const totalsSince = (previous: number[]) =>
    Object.fromEntries(
      Object.entries(program.aggregates ?? {}).map(([name, term]) => [
        name,
        FOLDS.sum(
          vertices.map((vertex, i) => term(values[i], vertex, previous[i])),
          0,
        ),
      ]),
    )
  let totals = totalsSince(values)
  let active = vertices.map((vertex) => program.startsActive?.(vertex) ?? true)
  for (let round = 1; round <= (program.rounds ?? Infinity) && active.includes(true); round++) {
    const previous = values
    const heard = vertices.map((): number[] => [])
    for (const [source, target, weight] of edges)
      if (active[source])
        heard[target].push(along(send(previous[source], vertices[source]), weight))
    values = previous.map((value, i) =>
      everyRound || heard[i].length > 0
        ? program.apply(value, fold(heard[i], value), vertices[i], { round, totals })
        : value,
    )
    active = values.map((value, i) => everyRound || value !== previous[i])
    totals = totalsSince(previous)
    if (program.halt?.({ round, totals })) break
  }
  return values.map((value) => program.result?.(value) ?? value)
}
