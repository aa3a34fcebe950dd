import { degreeSum, emptyMembers, OwnVertices, scratchOf } from '../frontier/members.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import type { LigraGraph } from '../graph/graph.js'
import { type EdgeMapOptions, EdgeMapper } from './edge-map.js'
import type { EdgeOperator } from './operator.js'
import { routerOf } from './router.js'

/** The leader comes back this often, for progress and cancellation. */
export const MAX_ROUNDS_ALONE = 2 ** 12

/** Those of `edgeMap`, and a limit on the steps. */
export interface TraverseOptions extends Omit<EdgeMapOptions, 'keep'> {
  maxRounds?: number
  /** Called before each step, from 1, on each thread that takes part in it. */
  onRound?(round: number): void
}

/** How far a traversal got. */
export interface Traversed {
  /** The number of `edgeMap` steps. */
  rounds: number
  /** The sizes of all the frontiers that were stepped from, added up. */
  visits: number
  /** Empty, unless `maxRounds` cut the traversal short. */
  frontier: VertexSubset
}

/**
 * Collective. Repeats `edgeMap` on its own result until that is empty. While the frontier is small
 * one thread runs round after round with no barrier, so depth costs next to nothing.
 */
export function traverse(
  graph: LigraGraph,
  start: VertexSubset,
  operator: EdgeOperator,
  options: TraverseOptions = {},
): Traversed {
  const { maxRounds = Infinity, onRound } = options
  const mapper = new EdgeMapper(graph, operator, options)
  const state: Traversed = { rounds: 0, visits: 0, frontier: start }
  const step = graph.takeStep()
  const report = () => step(state.visits, graph.vertices)
  while (!state.frontier.isEmpty && state.rounds < maxRounds) {
    const { frontier } = state
    const edges = frontier.edgesAlong(mapper.lists)
    if (mapper.isRouted(frontier.size, edges)) {
      stepWhileRouted(graph, mapper, state, { operator, maxRounds, onRound, report })
    } else if (mapper.isSmall(frontier.size, edges)) {
      stepWhileSmall(
        graph,
        mapper,
        state,
        Math.min(MAX_ROUNDS_ALONE, maxRounds - state.rounds),
        onRound,
      )
    } else {
      state.rounds++
      onRound?.(state.rounds)
      state.visits += frontier.size
      state.frontier = mapper.step(frontier)
    }
    report()
  }
  return state
}

function stepWhileSmall(
  graph: LigraGraph,
  mapper: EdgeMapper,
  state: Traversed,
  maxRounds: number,
  onRound: TraverseOptions['onRound'],
): void {
  const { thread } = graph
  const buffers = [state.frontier.materialised().detach(), emptyMembers(graph)]
  const outcome = new Float64Array(4)
  thread.barrier()
  if (thread.isLeader) {
    let { size } = state.frontier
    let [edges, rounds, visits] = [0, 0, 0]
    do {
      onRound?.(state.rounds + rounds + 1)
      const from = buffers[rounds & 1]
      const added = mapper.stepAlone(from.list, size, buffers[++rounds & 1])
      from.clearListed(0, size)
      visits += size
      size = added.size
      edges = added.edges
    } while (size > 0 && rounds < maxRounds && mapper.isSmall(size, edges))
    outcome.set([size, edges, rounds, visits])
  }
  thread.sumEach(outcome)
  const [size, edges, rounds, visits] = outcome
  scratchOf(graph).pool.push(buffers[(rounds + 1) & 1])
  // From an array of doubles it would reach `onRound`, and a program's loops, boxed.
  state.rounds += rounds | 0
  state.visits += visits
  state.frontier = new VertexSubset(graph, buffers[rounds & 1], {
    size,
    edges,
    lists: mapper.lists,
    isListed: true,
  })
}

/** Each thread keeps the vertices that it owns from step to step, and the frontier is put together only at the end. */
function stepWhileRouted(
  graph: LigraGraph,
  mapper: EdgeMapper,
  state: Traversed,
  run: {
    operator: EdgeOperator
    maxRounds: number
    onRound: TraverseOptions['onRound']
    report(): void
  },
): void {
  const { thread } = graph
  const { lists } = mapper
  const router = routerOf(graph)
  const push = router.pusher(lists, run.operator)
  const { own, collector } = scratchOf(graph)
  const found = graph.kept('found', () => new OwnVertices())
  let { size } = state.frontier
  const members = state.frontier.materialised().detach()
  own.takeOwned(members.list, size, router.shift, thread)
  collector.divert((batch, count) => found.addUnmarked(batch, count, members.bits))
  const totals = new Float64Array(2)
  do {
    run.onRound?.(state.rounds + 1)
    state.rounds++
    state.visits += size
    thread.barrier()
    router.arrange(own)
    members.clearListed(0, own.count, own.vertices)
    push(own)
    collector.flush()
    own.takeOver(found)
    totals[0] = own.count
    totals[1] = degreeSum(lists, own.vertices, 0, own.count)
    thread.sumEach(totals)
    size = totals[0]
    run.report()
  } while (size > 0 && state.rounds < run.maxRounds && mapper.isRouted(size, totals[1]))
  members.list.set(own.vertices.subarray(0, own.count), Atomics.add(members.cursor, 0, own.count))
  thread.barrier()
  state.frontier = new VertexSubset(graph, members, { size, isListed: true })
}
