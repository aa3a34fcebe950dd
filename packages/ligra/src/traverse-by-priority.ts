import { Buckets } from './buckets.js'
import { type EdgeMapOptions, EdgeMapper } from './edge-map.js'
import type { EdgeOperator } from './edge-steps.js'
import type { LigraGraph } from './graph.js'
import { degreeSum, emptyMembers, type Members, scratchOf } from './members.js'
import { MAX_ROUNDS_ALONE } from './traverse.js'
import { vertexMap } from './vertex-map.js'
import { VertexSubset } from './vertex-subset.js'

export interface PriorityOptions extends Omit<EdgeMapOptions, 'keep'> {
  /** A whole number from 0 up. It may fall while a vertex waits, but not rise. */
  bucketOf(vertex: number): number
}

/**
 * Collective. Like `traverse`, but a vertex for which the operator returns true waits in its
 * bucket, and each step starts from the lowest bucket only. Returns the number of steps.
 */
export function traverseByPriority(
  graph: LigraGraph,
  start: VertexSubset,
  operator: EdgeOperator,
  options: PriorityOptions,
): number {
  const { thread } = graph
  const { bucketOf } = options
  const mapper = new EdgeMapper(graph, operator, options)
  const buckets = new Buckets()
  // A vertex that moves to a lower bucket leaves an entry behind, which this tells from a live one.
  const isWaiting = graph.array(Uint8Array)
  const enqueue = (vertex: number) => {
    isWaiting[vertex] = 1
    buckets.add(vertex, Math.min(Number.MAX_VALUE, bucketOf(vertex)))
  }

  /** The leader goes on by itself while its buckets are small and no other thread has a lower one. */
  function stepWhileSmall(
    from: Members,
    initialSize: number,
    to: Members,
    horizon: number,
  ): number {
    let size = initialSize
    let steps = 0
    const addToFrontier = (vertex: number) => {
      if (isWaiting[vertex] === 1) from.list[size++] = vertex
      isWaiting[vertex] = 0
    }
    from.clearListed(0, size)
    for (;;) {
      const moved = mapper.stepAlone(from.list, size, to).size
      for (let i = 0; i < moved; i++) enqueue(to.list[i])
      to.clearListed(0, moved)
      const bucket = buckets.lowest()
      if (++steps === MAX_ROUNDS_ALONE || bucket === Infinity || bucket > horizon) return steps
      size = 0
      buckets.take(bucket, addToFrontier)
      if (mapper.isSmall(size, degreeSum(mapper.lists, from.list, 0, size))) continue
      for (let i = 0; i < size; i++) enqueue(from.list[i])
      return steps
    }
  }

  let steps = 0
  for (let frontier = start; ; ) {
    if (mapper.isSmall(frontier.size, frontier.edgesAlong(mapper.lists))) {
      const [from, to] = [frontier.materialised().detach(), emptyMembers(graph)]
      const horizon = thread.min(thread.isLeader ? Infinity : buckets.lowest())
      steps += thread.sum(thread.isLeader ? stepWhileSmall(from, frontier.size, to, horizon) : 0)
      scratchOf(graph).pool.push(from, to)
    } else {
      const moved = mapper.step(frontier)
      vertexMap(graph, moved, enqueue)
      moved.recycle()
      steps++
    }
    graph.progress(steps)
    const bucket = thread.min(buckets.lowest())
    if (bucket === Infinity) return steps
    frontier = VertexSubset.collect(graph, (collector) =>
      buckets.take(bucket, (vertex) => {
        if (isWaiting[vertex] === 1) collector.add(vertex)
        isWaiting[vertex] = 0
      }),
    )
  }
}
