// Writes the source tables and edges of one group of partitions.
//
// A table is in order of the new numbers, so it is a segment for each partition that sources come
// from. One pass counts what each share adds to each segment, and a second writes it there.

import type { StretchVisitor } from '@graphmill/shard-format/internal'
import { type Numbering, SPAN_BITS, SPAN_MASK } from './partitioner.js'
import { ENDS_WITH_LOOPS, type Group, MAX_GROUP_SIZE } from './shape.js'
import type { VertexShare } from './vertex-share.js'

export interface TableBuild {
  share: VertexShare
  group: Group
  numbering: Numbering
  /** From `firstNumbers`. */
  numbers: Float64Array
  /** By cell. The thread that meets a block's first vertex writes its cells; the rest stay -1. */
  firstMirrors: Float64Array
  firstEdges: Float64Array
  /** A row for each thread, of `segmentCounts` numbers. */
  segments: Float64Array
}

export interface Totals {
  mirrors: number
  edges: number
}

export const segmentCounts = (partitions: number, groupSize: number) => 2 * partitions * groupSize

/** Collective. `before` is what earlier groups have; the result includes this one. */
export function writeSourceTables(build: TableBuild, before: Totals): Totals {
  const { share, group, segments } = build
  const { thread, geometry } = share
  const width = segments.length / thread.count
  const mine = segments.subarray(thread.index * width, (thread.index + 1) * width).fill(0)
  count(build, mine)
  thread.barrier()
  const totals = thread.broadcast(() => {
    const sums = [before.mirrors, before.edges]
    for (let at = 0; at < segmentCounts(geometry.partitions, group.partitions); at++) {
      for (let cell = at; cell < segments.length; cell += width) {
        const counted = segments[cell]
        segments[cell] = sums[at % 2]
        sums[at % 2] += counted
      }
    }
    return { mirrors: sums[0], edges: sums[1] }
  })
  write(build, mine)
  thread.barrier()
  return totals
}

/** Of the first target in a stretch, which ascends, that is no lower than a vertex. */
function placeOf(vertex: number, targets: Uint32Array, from: number, to: number): number {
  if (targets[to - 1] < vertex) return to
  let low = from
  for (let high = targets[from] < vertex ? to : from; low < high; ) {
    const middle = (low + high) >> 1
    if (targets[middle] < vertex) low = middle + 1
    else high = middle
  }
  return low
}

function count({ share, group, numbering: { places } }: TableBuild, counts: Float64Array): void {
  const { lists, geometry } = share
  const { first, end } = group
  const stride = 2 * geometry.partitions
  const isPlaced = places.length > 0
  let base = 0
  let row = 0
  let mirrors = 0
  const tallyUnplaced = (edges: number) => {
    counts[row + 1] += edges
    if (edges > 0) mirrors = 1
  }
  const tally: StretchVisitor = (targets, from, to) => {
    const [low, high] = [placeOf(first, targets, from, to), placeOf(end, targets, from, to)]
    if (!isPlaced) return tallyUnplaced(high - low)
    let set = mirrors
    for (let edge = low, at = row + 1; edge < high; edge++) {
      const k = places[targets[edge] - first] >>> SPAN_BITS
      set |= 1 << k
      counts[k * stride + at]++
    }
    mirrors = set
  }
  share.walk('counting mirrors', {
    enter({ firstPartition }) {
      base = firstPartition
    },
    visit(vertex, partition) {
      row = 2 * (base + partition)
      mirrors = 0
      for (const list of lists) {
        if (geometry.partitions === 1) tallyUnplaced(list.degree(vertex))
        else list.scan(vertex, tally)
      }
      for (let at = row, set = mirrors; set !== 0; at += stride, set >>>= 1) counts[at] += set & 1
    },
  })
}

function write(build: TableBuild, starts: Float64Array): void {
  const { share, group, numbers, firstMirrors, firstEdges } = build
  const { places, spanStarts } = build.numbering
  const { lists, geometry } = share
  const { groupSize, blockVertices, graph } = geometry.shape
  const { first, end, partitions } = group
  const isPlaced = places.length > 0
  const arena = share.arena.borrow()
  const pairs = groupSize * partitions
  const targetWriters = share.writers('targets', Uint32Array, pairs, arena)
  const weightWriters = share.writers('weights', Float64Array, graph.weights ? pairs : 0, arena)
  const mirrorWriters = share.writers('mirrors', Uint32Array, pairs, arena)
  const bitWriters = share.writers('mirrorBits', Uint16Array, groupSize, arena)
  const degrees = new Uint32Array(partitions)
  /** The source's next index in each partition of its group. */
  const indices = new Float64Array(groupSize)
  const loopWeights: number[] = []
  let base = 0
  let row = 0
  let source = 0
  let mirrors = 0

  function add(i: number, weight: number): void {
    const place = isPlaced ? places[i] : 0
    const k = place >>> SPAN_BITS
    targetWriters[row + k].push(
      isPlaced ? spanStarts[(i >>> SPAN_BITS) * MAX_GROUP_SIZE + k] + (place & SPAN_MASK) : i,
    )
    if (weightWriters.length > 0) weightWriters[row + k].push(weight)
    degrees[k]++
    mirrors |= 1 << k
  }

  const addAll: StretchVisitor = (targets, from, to, weights) => {
    if (isPlaced) {
      for (let edge = from; edge < to; edge++)
        add(targets[edge] - first, weights === undefined ? 1 : weights[edge])
    } else if (from < to) {
      targetWriters[0].append(targets, from, to, first)
      if (weights) weightWriters[0].append(weights, from, to)
      degrees[0] += to - from
      mirrors = 1
    }
  }

  const copy: StretchVisitor = (targets, from, to, weights) => {
    const [low, high] = [placeOf(first, targets, from, to), placeOf(end, targets, from, to)]
    const loop = low < high ? placeOf(source, targets, low, high) : high
    const hasLoop = loop < high && targets[loop] === source
    addAll(targets, low, hasLoop ? loop : high, weights)
    if (!hasLoop) return
    loopWeights.push(weights === undefined ? 1 : weights[loop])
    addAll(targets, loop + 1, high, weights)
  }

  function startCells(block: number): void {
    for (let k = 0; k < partitions; k++) {
      const cell = geometry.cell(group.firstPartition + k, block)
      firstMirrors[cell] = mirrorWriters[row + k].position
      firstEdges[cell] = targetWriters[row + k].position
    }
  }

  share.walk('writing partitions', {
    enter(from) {
      base = from.firstPartition
      for (let p = 0; p < from.partitions; p++) {
        indices[p] = numbers[base + p] - geometry.firstVertex(base + p)
        bitWriters[p].moveTo(group.index * geometry.vertices + numbers[base + p])
        for (let k = 0; k < partitions; k++) {
          const at = 2 * (k * geometry.partitions + base + p)
          mirrorWriters[p * partitions + k].moveTo(starts[at])
          targetWriters[p * partitions + k].moveTo(starts[at + 1])
          weightWriters[p * partitions + k]?.moveTo(starts[at + 1])
        }
      }
    },
    visit(vertex, partition) {
      row = partition * partitions
      source = vertex
      mirrors = 0
      const index = indices[partition]++
      if (index % blockVertices === 0)
        startCells((base + partition) * geometry.blocksPerPartition + index / blockVertices)
      for (let list = 0; list < lists.length; list++) lists[list].scan(vertex, copy)
      if (loopWeights.length > 0) {
        for (const weight of loopWeights.splice(0)) add(vertex - first, weight)
        degrees[partition] += ENDS_WITH_LOOPS
      }
      bitWriters[partition].push(mirrors)
      for (let k = 0, set = mirrors; set !== 0; k++, set >>>= 1) {
        if ((set & 1) === 0) continue
        mirrorWriters[row + k].push(degrees[k])
        degrees[k] = 0
      }
    },
  })
  for (const writers of [targetWriters, weightWriters, mirrorWriters, bitWriters])
    for (const writer of writers) writer.flush()
}
