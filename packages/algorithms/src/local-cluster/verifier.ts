import type { Verifier } from '../shared/check.js'
import { breadthFirst, type Lists, listOf, simpleGraphBytes } from '../shared/lists.js'

/** The verifier's own search reads at most so many edges. */
const MOST_EDGES = 1e7
/** Two sweeps differ where vertices nearly tie, so a conductance may be this much above the other's. */
const SLACK = 0.3

type Parameters = { damping: number; tolerance: number }

/**
 * The cluster must hold the source, be connected, have at most half of the volume, and have the
 * conductance that the summary gives. That must also compare with what a serial search finds, which
 * rules out the source alone.
 */
export const verifier: Verifier<Parameters> = {
  bytes: simpleGraphBytes,
  verify(check) {
    const { values, source = 0 } = check
    const lists = check.loadSimple()
    check.expectMembers()
    if (values[source] !== 1) check.fail(source, 'is the source, but not in its cluster')
    const hops = new Int32Array(values.length).fill(-1)
    const members = breadthFirst(lists, source, hops, (vertex) => values[vertex] === 1)
    const stray = values.findIndex((value, vertex) => value === 1 && hops[vertex] < 0)
    if (stray >= 0) check.fail(stray, 'is in the cluster, but has no path to the source within it')

    check.progress(1, 3)
    const inside = (vertex: number) =>
      listOf(lists, vertex).reduce((count, other) => count + values[other], 0)
    const volume = members.reduce((sum, vertex) => sum + listOf(lists, vertex).length, 0)
    const cut = members.reduce((rest, vertex) => rest - inside(vertex), volume)
    const total = lists.targets.length
    if (2 * volume > total)
      check.reject(`the cluster has a volume of ${volume}, more than half of the graph's ${total}`)
    const conductance = volume === 0 ? 0 : cut / volume
    check.expectSummary({ conductance })
    check.expectScores(inside)

    check.progress(2, 3)
    const best = leastConductance(lists, nearest(lists, source, check.parameters))
    if (conductance > best + SLACK)
      check.reject(`the conductance is ${conductance}, but a serial search reaches ${best}`)
  },
}

/**
 * Pushes from one vertex at a time, in floating point. Returns the source, and then the vertices
 * that rank too high for any search at this tolerance to miss, by their rank for each edge.
 */
function nearest(lists: Lists, source: number, { damping, tolerance }: Parameters): number[] {
  const least = Math.max(tolerance, 1 / ((1 - damping) * MOST_EDGES))
  const degreeOf = (vertex: number) => lists.offsets[vertex + 1] - lists.offsets[vertex]
  const [densities, residues] = [0, 1].map(() => new Float64Array(lists.offsets.length - 1))
  const found: number[] = []
  residues[source] = 1
  for (let queue = [source]; queue.length > 0; ) {
    const later: number[] = []
    for (const vertex of queue) {
      const share = residues[vertex] / degreeOf(vertex)
      if (densities[vertex] === 0 && vertex !== source) found.push(vertex)
      densities[vertex] += (1 - damping) * share
      residues[vertex] = 0
      for (const other of listOf(lists, vertex)) {
        const wasDue = residues[other] > least * degreeOf(other)
        residues[other] += damping * share
        if (!wasDue && residues[other] > least * degreeOf(other)) later.push(other)
      }
    }
    queue = later
  }
  const sure = found.filter((vertex) => densities[vertex] > 4 * least)
  return [source].concat(sure.sort((a, b) => densities[b] - densities[a]))
}

/** Of the first so many vertices, up to half of the volume. */
function leastConductance(lists: Lists, order: number[]): number {
  const isTaken = new Uint8Array(lists.offsets.length - 1)
  let [least, volume, cut] = [1, 0, 0]
  for (const vertex of order) {
    const neighbours = listOf(lists, vertex)
    volume += neighbours.length
    if (volume === 0 || 2 * volume > lists.targets.length) break
    for (const other of neighbours) cut += isTaken[other] ? -1 : 1
    isTaken[vertex] = 1
    least = Math.min(least, cut / volume)
  }
  return least
}
