import type { Check, Verifier } from '../shared/check.js'
import { forEachEdge, hasArc, listBytes } from '../shared/lists.js'

/** Two greedy orders can differ by half on a small graph, so a result need have only this share of one's gain. */
const LEAST_SHARE_OF_GAIN = 1 / 4
const ROUNDING = 1e-9
/** How often the edges of each vertex are visited. */
const PASSES = 8

type Leiden = Check<{ resolution: number; iterations: number; weighted: boolean }>
type Edges = (vertex: number, visit: (other: number, weight: number) => void) => void

/**
 * Communities must be connected, and have the modularity that the summary gives. That must also
 * compare with what one greedy pass finds, which rules out every vertex alone, or all together.
 */
export const verifier: Verifier<Leiden['parameters']> = {
  bytes: (graph, { weighted }) => listBytes(graph, 'both', weighted) + 48 * graph.vertices,
  verify(check) {
    const { resolution, iterations } = check.parameters
    const edges = undirectedEdges(check)
    const communities = connectedParts(check.values, edges)
    check.expectSummary({ communities: check.expectGroups(communities).count })

    const strengths = new Float64Array(communities.length)
    for (const vertex of strengths.keys())
      edges(vertex, (_, weight) => {
        strengths[vertex] += weight
      })
    const total = strengths.reduce((sum, strength) => sum + strength, 0)
    if (total === 0) return check.expectNear('modularity', 0)

    function modularityOf(labels: Uint32Array): number {
      const totals = new Float64Array(labels.length)
      let inside = 0
      for (const [vertex, label] of labels.entries()) {
        totals[label] += strengths[vertex]
        edges(vertex, (other, weight) => {
          if (labels[other] === label) inside += weight
        })
      }
      return (
        inside / total - resolution * totals.reduce((sum, each) => sum + (each / total) ** 2, 0)
      )
    }
    const found = modularityOf(communities)
    check.expectNear('modularity', found)
    if (iterations === 0) return

    const labels = communities.map((_, vertex) => vertex)
    const alone = modularityOf(labels)
    moveGreedily(labels, edges, strengths, resolution / total)
    const greedy = modularityOf(labels)
    if (found - alone < LEAST_SHARE_OF_GAIN * (greedy - alone) - ROUNDING)
      check.reject(`the modularity is ${found}, but one greedy pass reaches ${greedy}`)
  },
}

/** Two opposite edges without weights are one. A self-loop counts at both of its ends. */
function undirectedEdges(check: Leiden): Edges {
  const [out, ...reverse] = check.loadAlong('both', check.parameters.weighted)
  let visits = 0
  return (vertex, visit) => {
    check.progress(visits++, PASSES * check.graph.vertices)
    forEachEdge([out], vertex, (other, weight) =>
      visit(other, other === vertex ? 2 * weight : weight),
    )
    forEachEdge(reverse, vertex, (other, weight) => {
      if (other !== vertex && (out.weights || !hasArc(out, vertex, other))) visit(other, weight)
    })
  }
}

/** Names each connected part of a community by one of its vertices. */
function connectedParts(labels: Float64Array, edges: Edges): Uint32Array {
  const roots = new Uint32Array(labels.length).fill(labels.length)
  for (const root of labels.keys()) {
    if (roots[root] < labels.length) continue
    roots[root] = root
    const reached = [root]
    for (const vertex of reached)
      edges(vertex, (other) => {
        if (roots[other] < labels.length || labels[other] !== labels[root]) return
        roots[other] = root
        reached.push(other)
      })
  }
  return roots
}

/** Each vertex in turn joins the neighbouring community that adds most to the modularity. */
function moveGreedily(labels: Uint32Array, edges: Edges, strengths: Float64Array, chance: number) {
  const totals = strengths.slice()
  const ties = new Float64Array(labels.length)
  for (const [vertex, strength] of strengths.entries()) {
    totals[labels[vertex]] -= strength
    const gainIn = (label: number) => ties[label] - chance * strength * totals[label]
    edges(vertex, (other, weight) => {
      if (other !== vertex) ties[labels[other]] += weight
    })
    let best = labels[vertex]
    edges(vertex, (other) => {
      if (gainIn(labels[other]) > gainIn(best)) best = labels[other]
    })
    edges(vertex, (other) => {
      ties[labels[other]] = 0
    })
    labels[vertex] = best
    totals[best] += strength
  }
}
