// PSW's sweep. An interval reads its memory shard and a window on each other shard, which makes P
// reads. It writes the changed blocks back in place, so later intervals read what it wrote.

import {
  type Block,
  type EdgeNeeds,
  lowerBound,
  runTasks,
  Subgraph,
  type Sweep,
  type SweepContext,
  type Task,
} from '@graphmill/out-of-core/internal/intervals'
import type { Arena } from '@graphmill/runtime/internal'
import { criticalVertices } from './critical-vertices.js'

export const slideWindows: Sweep = (context, program) => {
  const { thread, shards, io } = context
  const { needs, sides } = program
  for (let interval = 0; interval < shards.intervals; interval++) {
    if (!program.isDue(interval)) continue
    const arena = context.workspace.borrow()
    const subgraph = new Subgraph(context, interval, arena, true)
    if (subgraph.isOversized) program.runInPieces(subgraph, arena)
    else {
      const readStructure = takeStructure(context, subgraph, needs, arena)
      const indexTasks = needs.wholeEdges ? indexOutEdges(subgraph, arena) : undefined
      const critical = program.isOrdered
        ? criticalVertices(thread, subgraph, subgraph.innerBlocks, arena)
        : undefined
      const work = program.open(subgraph, arena)
      const memoryShard = subgraph.in.blocks.map((block) => () => {
        readStructure(block, sides.in, sides.out && block.from === interval)
        if (sides.in) work.loadIn(block)
      })
      const windows = (sides.out ? subgraph.out.blocks : []).map((block) => () => {
        readStructure(block, false, true)
        work.loadOut(block)
      })
      runTasks(thread, [...subgraph.loadVertices(), work.loadVertices, ...memoryShard, ...windows])
      if (indexTasks) runTasks(thread, [...indexTasks, ...(critical?.tasks ?? [])])
      work.compute((tasks) => runTasks(thread, tasks), critical?.flags)
      const saves = [...subgraph.in.blocks, ...subgraph.out.blocks].map(
        (block) => () => work.save(block),
      )
      runTasks(thread, [work.saveVertices, ...saves])
    }
    io.endStep(subgraph.blockCount)
  }
}

/** Returns how to read what a block's edges need as in-edges, as out-edges, or as both. */
function takeStructure(
  { graph, io }: SweepContext,
  subgraph: Subgraph,
  needs: EdgeNeeds,
  arena: Arena,
) {
  const described = needs.wholeEdges ? subgraph.slots : subgraph.in.edges
  const byTarget = arena.take(Uint32Array, subgraph.in.edges)
  const sources = arena.take(Uint32Array, subgraph.slots)
  const targets = arena.take(Uint32Array, needs.innerEdges ? described : 0)
  const weights = needs.weights && graph.weights ? arena.take(Float64Array, described) : undefined
  Object.assign(subgraph.in, { slots: byTarget, neighbours: sources, weights })
  Object.assign(subgraph.out, { neighbours: targets, weights })
  return (block: Block, asIn: boolean, asOut: boolean) => {
    const { slot } = block
    if (asIn) io.readEdges('byTarget', block, byTarget, slot)
    if (asOut || (asIn && needs.inNeighbours)) io.readEdges('sources', block, sources, slot)
    if (asOut && (needs.wholeEdges || (asIn && needs.innerEdges)))
      io.readEdges('targets', block, targets, slot)
    if (weights && (asIn || needs.wholeEdges)) io.readEdges('weights', block, weights, slot)
  }
}

/** Gathers each vertex's out-edges from the windows, which are sorted by source. */
function indexOutEdges(subgraph: Subgraph, arena: Arena): Task[] {
  const { first } = subgraph
  const sources = subgraph.in.neighbours
  const slots = arena.take(Uint32Array, subgraph.out.edges)
  const next = arena.take(Uint32Array, subgraph.vertices)
  subgraph.out.slots = slots
  const blocks = [...subgraph.innerBlocks, ...subgraph.out.blocks].sort((a, b) => a.start - b.start)
  return subgraph.eachChunk((from, to) => {
    next.set(subgraph.out.offsets.subarray(from, to), from)
    for (const block of blocks) {
      const end = block.slot + block.count
      if (sources[end - 1] < first + from || sources[block.slot] >= first + to) continue
      for (
        let slot = lowerBound(sources, block.slot, end, first + from);
        slot < end && sources[slot] < first + to;
        slot++
      )
        slots[next[sources[slot] - first]++] = slot
    }
  })
}
