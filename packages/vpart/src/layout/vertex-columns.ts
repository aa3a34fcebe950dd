// What a layout says of each vertex, in the new order.

import { ListScanner } from '@graphmill/shard-format/internal'
import type { VertexShare } from './vertex-share.js'

/** Collective. For each partition, the new number of this share's first vertex in it. */
export function firstNumbers(share: VertexShare): Float64Array {
  const { geometry, thread } = share
  const counts = new Float64Array(geometry.partitions)
  let base = 0
  share.walk('renumbering', {
    enter(group) {
      base = group.firstPartition
    },
    visit: (_, partition) => counts[base + partition]++,
  })
  const earlier = thread.gather(counts).slice(0, thread.index)
  return counts.map((_, partition) =>
    earlier.reduce((sum, each) => sum + each[partition], geometry.firstVertex(partition)),
  )
}

/** Returns how many of the share's vertices have edges in the layout. */
export function writeVertexColumns(share: VertexShare, numbers: Float64Array): number {
  const { store, geometry, stored: lists } = share
  const { groupSize, orientation, graph } = geometry.shape
  const arena = share.arena.borrow()
  const other = orientation === 'in' ? 'out' : 'in'
  const second = lists[1] ?? new ListScanner(store, other, arena)
  const [out, inward] = orientation === 'in' ? [second, lists[0]] : [lists[0], second]
  const ranks = share.writers('ranks', Uint32Array, groupSize, arena)
  const outDegrees = share.writers('outDegrees', Uint32Array, groupSize, arena)
  const inDegrees = share.writers('inDegrees', Uint32Array, groupSize, arena)
  const outWeights = share.writers('outWeights', Float64Array, graph.weights ? groupSize : 0, arena)
  const columns = [ranks, outDegrees, inDegrees, outWeights]
  let sources = 0
  const total = new Float64Array(1)
  const addWeights = (
    _: Uint32Array,
    from: number,
    to: number,
    weights: Float64Array | undefined,
  ) => {
    for (let edge = from; weights && edge < to; edge++) total[0] += weights[edge]
  }

  share.walk('renumbering', {
    enter({ firstPartition, partitions }) {
      for (const writers of columns)
        for (const [k, writer] of writers.slice(0, partitions).entries())
          writer.moveTo(numbers[firstPartition + k])
    },
    visit(vertex, partition) {
      ranks[partition].push(store.rankOfVertex(vertex))
      outDegrees[partition].push(out.degree(vertex))
      inDegrees[partition].push(inward.degree(vertex))
      if (lists[0].degree(vertex) > 0 || (lists.length > 1 && second.degree(vertex) > 0)) sources++
      if (!graph.weights) return
      total[0] = 0
      out.scan(vertex, addWeights)
      outWeights[partition].push(total[0])
    },
  })
  for (const writer of columns.flat()) writer.flush()
  return sources
}
