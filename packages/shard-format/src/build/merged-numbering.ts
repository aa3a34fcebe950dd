// Numbers any ids without holding their dictionary in memory.
//
// Each batch of ids is sorted into a run. One merge of the runs gives every id its rank and its
// place in the degree order, and writes those back beside each run. A batch's edges are then
// renumbered with only that batch's table in memory.

import type { Block, NamedBatch } from './edge-sink.js'
import { mergeRuns, PLACEMENT_BYTES } from './id-merge.js'
import { type IdRun, writeSortedRun } from './id-runs.js'
import { type Numbering, type NumberingContext, readBlock, recordCount } from './numbering.js'
import { beyond, Spill } from './spill.js'
import {
  chooseOrder,
  classStarts,
  DegreeOrderWriter,
  LOCAL_SPAN,
  RANKS_PER_STEP,
} from './vertex-order.js'

/** Collective. */
export function numberByMerging(
  context: NumberingContext,
  batches: NamedBatch[],
  integers: boolean,
): Numbering {
  const { thread, loops, spool, stride, workspace } = context
  const arena = workspace.part(thread.index, thread.count)

  return Spill.with(context, 'id-runs', (spill): Numbering => {
    const sorted: [number, IdRun][] = []
    thread.forEachChunk(batches.length, (next) => {
      function onStep(): void {
        thread.throwIfStopped()
        thread.progress('sorting ids', next, batches.length)
      }
      const options = { runs: spill, integers, arena: arena.borrow(), onStep }
      sorted.push([next, writeSortedRun(context, batches[next].ids, options)])
    })
    const runs: IdRun[] = []
    for (const [index, run] of thread.gather(sorted).flat()) runs[index] = run
    const { sides, histogram, undeclared, placements, classes } = thread.broadcast(() =>
      mergeRuns(context, runs, { spill, integers }),
    )
    const vertices = sides.reduce((sum, side) => sum + side.count, 0)
    const starts = classStarts(histogram, arena)

    /** Collective. Passes on each block with its ends as ranks, or as vertices in degree order. */
    function forEachBlock(byDegree: boolean, visit: (records: Uint32Array, block: Block) => void) {
      thread.forEachChunk(batches.length, (next) => {
        thread.progress('numbering vertices', next, batches.length)
        const { count, bytes } = runs[next]
        const memory = arena.borrow()
        const table = memory.take(Uint32Array, count).byteOffset
        const numbers = memory.take(Uint32Array, count)
        const buffer = memory.take(Uint32Array, context.blockRecords * stride)
        const placed = memory.take(Uint8Array, RANKS_PER_STEP * PLACEMENT_BYTES)
        spill.read(numbers, beyond(runs[next], bytes))
        for (let first = 0; first < count; first += RANKS_PER_STEP) {
          const some = Math.min(RANKS_PER_STEP, count - first)
          const from = beyond(placements[next], first * PLACEMENT_BYTES)
          spill.read(placed.subarray(0, some * PLACEMENT_BYTES), from)
          const at = numbers.byteOffset + 4 * first
          loops.placeIds(placed.byteOffset, at, some, byDegree, starts.byteOffset, table)
        }
        for (const block of batches[next].blocks) {
          thread.throwIfStopped()
          const records = readBlock(spool, block, stride, buffer)
          loops.translate(records.byteOffset, block.count, 4 * stride, table, table)
          visit(records, block)
        }
      })
    }

    const order = chooseOrder(context.order, histogram, () => {
      if (context.bipartite) return 0
      const span = Math.floor(vertices * LOCAL_SPAN)
      let local = 0
      forEachBlock(false, (records, { count }) => {
        local += loops.countLocal(records.byteOffset, count, 4 * stride, span)
      })
      return thread.sum(local) / recordCount(batches.flatMap((batch) => batch.blocks))
    })
    if (order === 'degree' && thread.isLeader) {
      const writer = new DegreeOrderWriter(context, histogram, arena.borrow())
      for (let rank = 0; rank < vertices; rank += RANKS_PER_STEP) {
        const count = Math.min(RANKS_PER_STEP, vertices - rank)
        spill.read(writer.classes.subarray(0, count), beyond(classes, rank))
        writer.place(count)
      }
    }
    forEachBlock(order === 'degree', (records, block) => spool.write(records, block))
    return { vertices, ids: { kind: integers ? 'integer' : 'text', sides }, order, undeclared }
  })
}
