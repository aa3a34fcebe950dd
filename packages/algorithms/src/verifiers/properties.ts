// Where many answers are right, a result must have the defining properties.

import { isHeldOut } from '../chance.js'
import { parametersOf } from '../jobs.js'
import type { Check, Lists } from './check.js'

/** Exact eccentricities are found for about so many edges' worth of searches, and a few at least. */
const [SEARCHED_EDGES, LEAST_SEARCHES] = [2 ** 26, 8]

const listOf = ({ offsets, targets }: Lists, vertex: number) =>
  targets.subarray(offsets[vertex], offsets[vertex + 1])

/** Returns how many are 1. */
function expectFlags(check: Check): number {
  const stray = check.values.findIndex((value) => value !== 0 && value !== 1)
  if (stray >= 0) check.fail(stray, `has ${check.values[stray]}, which is neither 0 nor 1`)
  const size = check.values.reduce((sum, value) => sum + value, 0)
  check.expectSummary({ size })
  return size
}

/** Fills in the hops of what is reached along edges that pass a test, and returns those vertices in order. */
function flood(
  lists: Lists,
  source: number,
  hops: Int32Array,
  passes = (_: number) => true,
): number[] {
  const reached = [source]
  hops[source] = 0
  for (const vertex of reached) {
    for (let arc = lists.offsets[vertex]; arc < lists.offsets[vertex + 1]; arc++) {
      const other = lists.targets[arc]
      if (hops[other] >= 0 || !passes(other)) continue
      hops[other] = hops[vertex] + 1
      reached.push(other)
    }
  }
  return reached
}

export function verifyMis(check: Check): void {
  const lists = check.loadSimple()
  expectFlags(check)
  for (const [vertex, value] of check.values.entries()) {
    const touches = listOf(lists, vertex).some((other) => check.values[other] === 1)
    if (touches === (value === 1))
      check.fail(vertex, touches ? 'is in the set with a neighbour' : 'could be added to the set')
  }
}

export function verifySetCover(check: Check): void {
  const lists = check.load('in')
  expectFlags(check)
  for (const vertex of check.values.keys()) {
    const sets = listOf(lists, vertex)
    if (sets.length > 0 && !sets.some((set) => check.values[set] === 1))
      check.fail(vertex, 'is not covered')
  }
}

export function verifyLocalCluster(check: Check): void {
  const { values, source = 0 } = check
  const lists = check.loadSimple()
  expectFlags(check)
  if (values[source] !== 1) check.fail(source, 'is the source, but not in its cluster')
  let [volume, cut] = [0, 0]
  for (const vertex of values.keys()) {
    for (const other of values[vertex] === 1 ? listOf(lists, vertex) : []) {
      volume++
      cut += 1 - values[other]
    }
  }
  check.expectSummary({
    conductance: volume === 0 ? 0 : cut / Math.min(volume, lists.targets.length - volume),
  })
}

/** One search bounds every value of a component from above; further ones test a sample exactly. */
export function verifyEccentricity(check: Check): void {
  const { values } = check
  const lists = check.loadSimple()
  const hops = new Int32Array(values.length).fill(-1)
  for (const root of values.keys()) {
    const reached = hops[root] < 0 ? flood(lists, root, hops) : []
    const radius = hops[reached[reached.length - 1]]
    for (const vertex of reached)
      if (
        !Number.isInteger(values[vertex]) ||
        values[vertex] < radius / 2 - hops[vertex] ||
        values[vertex] > radius + hops[vertex]
      )
        check.fail(vertex, `has ${values[vertex]}, which the distances of its component rule out`)
  }
  const searches = Math.max(LEAST_SEARCHES, SEARCHED_EDGES / (lists.targets.length + values.length))
  for (let vertex = 0; vertex < values.length; vertex += Math.ceil(values.length / searches)) {
    const exact = hops[flood(lists, vertex, hops.fill(-1)).at(-1) as number]
    if (values[vertex] > exact || values[vertex] < exact / 3)
      check.fail(vertex, `has ${values[vertex]}, but its eccentricity is ${exact}`)
  }
  check.expectSummary({ diameter: values.reduce((most, value) => Math.max(most, value), 0) })
}

export function verifyLeiden(check: Check): void {
  const { weighted, resolution } = parametersOf(check.job, 'leiden')
  const { values, graph } = check
  const simple = check.loadSimple()
  const roots = new Uint32Array(values.length)
  const hops = new Int32Array(values.length).fill(-1)
  for (const root of values.keys())
    for (const vertex of hops[root] < 0
      ? flood(simple, root, hops, (other) => values[other] === values[root])
      : [])
      roots[vertex] = root
  const { count } = check.expectGroups(roots)

  const lists = check.load('out', weighted)
  const totals = new Float64Array(values.length)
  let [inside, all] = [0, 0]
  for (const vertex of values.keys()) {
    for (let arc = lists.offsets[vertex]; arc < lists.offsets[vertex + 1]; arc++) {
      const other = lists.targets[arc]
      // Each edge once. Two opposite ones without weights are one.
      const isRepeat =
        other < vertex && (!graph.directed || (!lists.weights && hasArc(lists, other, vertex)))
      const weight = isRepeat ? 0 : (lists.weights?.[arc] ?? 1)
      all += weight
      totals[roots[vertex]] += weight
      totals[roots[other]] += weight
      if (roots[vertex] === roots[other]) inside += weight
    }
  }
  const expected = totals.reduce((sum, total) => sum + (total / (2 * all)) ** 2, 0)
  check.expectSummary({ communities: count })
  check.expectNear('modularity', all > 0 ? inside / all - resolution * expected : 0)
}

function hasArc({ offsets, targets }: Lists, source: number, target: number): boolean {
  let low = offsets[source]
  for (let high = offsets[source + 1] - 1; low < high; ) {
    const middle = Math.floor((low + high) / 2)
    if (targets[middle] < target) low = middle + 1
    else high = middle
  }
  return low < offsets[source + 1] && targets[low] === target
}

/** The errors must follow from the columns, and be no worse than those of guessing the mean. */
export function verifyCf(check: Check): void {
  const parameters = parametersOf(check.job, 'cf')
  const { ranks, result, graph } = check
  const { offsets, targets, weights } = check.load('out', true)
  const columns = result.columns.map(({ at }) =>
    Float64Array.from(ranks.keys(), (rank) => at(rank)),
  )
  const biases = columns.pop() as Float64Array
  const mean = Number(result.summary.mean)
  const [train, held] = [0, 1].map(() => ({ count: 0, sum: 0, errors: 0, guesses: 0 }))
  for (const [vertex, left] of ranks.entries()) {
    for (
      let arc = offsets[vertex];
      left < graph.ids.sides[0].count && arc < offsets[vertex + 1];
      arc++
    ) {
      const [right, rating] = [ranks[targets[arc]], Number(weights?.[arc])]
      const predicted = columns.reduce(
        (sum, each) => sum + each[left] * each[right],
        mean + biases[left] + biases[right],
      )
      const part = isHeldOut(parameters, left, right) ? held : train
      part.count++
      part.sum += rating
      part.errors += (predicted - rating) ** 2
      part.guesses += (mean - rating) ** 2
    }
  }
  check.expectNear('mean', train.sum / Math.max(1, train.count))
  check.expectNear('trainRmse', Math.sqrt(train.errors / Math.max(1, train.count)))
  if (held.count > 0) check.expectNear('holdoutRmse', Math.sqrt(held.errors / held.count))
  if (parameters.iterations > 0 && train.errors > 1.01 * train.guesses + 1e-3 * train.count)
    check.fail(0, 'is part of a model that fits worse than the mean')
}
