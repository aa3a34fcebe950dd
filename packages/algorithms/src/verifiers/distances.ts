import { parametersOf } from '../jobs.js'
import { type Check, isClose } from './check.js'

function forEachEdgeOf(check: Check, withWeights: boolean) {
  const { direction } = parametersOf(check.job, 'bfs')
  const all = check.loadAlong(direction, withWeights)
  return (vertex: number, visit: (target: number, weight: number) => void) => {
    for (const { offsets, targets, weights } of all) {
      for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++)
        visit(targets[arc], weights ? weights[arc] : 1)
    }
  }
}

/** A plain queue. */
export function verifyBfs(check: Check): void {
  const forEachEdge = forEachEdgeOf(check, false)
  const hops = new Float64Array(check.graph.vertices).fill(Infinity)
  const queue = new Uint32Array(hops.length)
  queue[0] = check.source as number
  hops[queue[0]] = 0
  let reached = 1
  for (let head = 0; head < reached; head++) {
    forEachEdge(queue[head], (target) => {
      if (hops[target] < Infinity) return
      hops[target] = hops[queue[head]] + 1
      queue[reached++] = target
    })
  }
  check.expectValues(hops)
  check.expectSummary({ reached, depth: hops[queue[reached - 1]] })
}

/** Distances are right if no edge shortens one, and each is the length of some path. */
export function verifySssp(check: Check): void {
  const { values: distances } = check
  const source = check.source as number
  const forEachEdge = forEachEdgeOf(check, true)
  if (distances[source] !== 0)
    check.fail(source, `is the source, but has distance ${distances[source]}`)
  const hasPath = new Uint8Array(distances.length)
  const queue = new Uint32Array(distances.length)
  queue[0] = source
  hasPath[source] = 1
  let reached = 1
  for (let head = 0; head < reached; head++) {
    forEachEdge(queue[head], (target, weight) => {
      const length = distances[queue[head]] + weight
      if (length === Infinity) return
      const isTight = isClose(distances[target], length)
      if (!isTight && length < distances[target])
        check.fail(target, `has distance ${distances[target]}, but a path of length ${length}`)
      if (!isTight || hasPath[target]) return
      hasPath[target] = 1
      queue[reached++] = target
    })
  }
  const stray = distances.findIndex((distance, vertex) => distance !== Infinity && !hasPath[vertex])
  if (stray >= 0) check.fail(stray, `has distance ${distances[stray]}, but no path of that length`)
  check.expectSummary({ reached })
}
