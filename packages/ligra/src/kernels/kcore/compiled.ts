// Core numbers, as in kcore.ts, with one queue for all levels (Kabir and Madduri, 2017). Most of a
// level falls in small waves, which one thread peels without atomics.

import type * as assembly from '../../assembly/kcore.js'
import { arrayOf, type Made, perThread, perVertex } from '../../graph/arrays.js'
import { addressesOf, compiledLoops, listsOf } from '../../programs/compiled.js'
import { type Input, type Method, type ProgramOutput, withArrays } from '../../programs/kernel.js'

const VERTICES_PER_STEP = 64

const ARRAYS = {
  loops: compiledLoops<typeof assembly>(),
  degrees: perVertex(Int32Array),
  // Each thread keeps the vertices that are left of its share at the start of that share.
  waiting: perVertex(Uint32Array),
  // A lone thread writes one entry ahead.
  queue: arrayOf(Uint32Array, ({ info }) => info.vertices + 1),
  tail: arrayOf(Uint32Array, 1, 0),
  least: perThread(arrayOf(Uint32Array, 1)),
}

export const COMPILED_KCORE: Method<'kcore'> = {
  run: withArrays(ARRAYS, peelLevels),
  valueBytes: 4,
}

function peelLevels({ graph }: Input<'kcore'>, arrays: Made<typeof ARRAYS>): ProgramOutput {
  const { thread, vertices, info, tuning } = graph
  const { loops, tail, least } = arrays
  const [degrees, waiting, queue] = addressesOf(arrays.degrees, arrays.waiting, arrays.queue)
  const [tailAt, leastAt] = addressesOf(tail, least)
  const [offsets, targets] = listsOf(graph.out)
  const [inOffsets, inTargets] = info.directed ? listsOf(graph.in) : [0, 0]
  const lists = [offsets, targets, inOffsets, inTargets] as const
  graph.sumOverRanges('both', (from, to) => {
    loops.countNeighbours(from, to, ...lists, Number(info.selfLoops > 0), degrees, waiting)
    return 0
  })

  let [head, level] = [0, 0]
  const peel = (from: number, to: number, shared: number, free: number) =>
    loops.peel(
      from,
      to,
      offsets,
      targets,
      inOffsets,
      inTargets,
      level,
      degrees,
      queue,
      shared,
      free,
    )
  const isWorthSharing = (size: number) => thread.count > 1 && size * level > tuning.chunkWork

  /** Returns how far it got. */
  function peelAlone(): number {
    let [from, end] = [head, tail[0]]
    while (from < end && !isWorthSharing(end - from)) {
      const to = Math.min(end, from + VERTICES_PER_STEP)
      end = peel(from, to, 0, end)
      if (from >>> 12 !== to >>> 12) {
        thread.throwIfStopped()
        graph.progress(to, vertices)
      }
      from = to
    }
    tail[0] = end
    return from
  }

  let [first, last] = thread.share(vertices)
  let [maxCore, iterations] = [0, 0]
  while (head < vertices) {
    last = loops.takeLevel(first, last, level, degrees, waiting, queue, tailAt, leastAt)
    const above = thread.min(least[0])
    const before = head
    for (let end = thread.max(tail[0]); head < end; end = thread.max(tail[0])) {
      if (isWorthSharing(end - head)) {
        thread.forEachRange(end - head, VERTICES_PER_STEP, (from, to) => {
          peel(head + from, head + to, tailAt, 0)
        })
        head = end
      } else head = thread.sum(thread.isLeader ? peelAlone() : 0)
    }
    graph.progress(head, vertices)
    if (head === before) level = above
    else [maxCore, iterations] = [level++, iterations + 1]
  }
  return { values: arrays.degrees, iterations, summary: { maxCore } }
}
