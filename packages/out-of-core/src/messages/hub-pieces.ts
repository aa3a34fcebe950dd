// A vertex whose edges do not fit in memory hears and sends a block at a time.

import { ModeCounter, type Rules } from '@graphmill/engine/internal'
import type { Arena } from '@graphmill/runtime/internal'
import type { SweepContext } from '../sweep/context.js'
import type { Subgraph } from '../sweep/subgraph.js'
import type { Mailboxes } from './mailboxes.js'
import type { MessageArrays } from './message-loops.js'

/** Returns the vertex's mail. */
export function gatherInPieces(
  { thread, graph, io, tuning }: SweepContext,
  rules: Rules,
  { subgraph, values }: MessageArrays,
  inbox: Mailboxes,
  arena: Arena,
): number {
  const { along, combine, traits } = rules
  const messages = arena.take(Float64Array, tuning.blockEdges)
  const weights = arena.take(Float64Array, tuning.blockEdges).fill(1)
  function forEachMessage(visit: (message: number) => void): void {
    for (const block of subgraph.in.blocks) {
      thread.throwIfStopped()
      const isSelfLoop = block.from === subgraph.interval
      if ((isSelfLoop && traits.skipsSelfLoops) || !inbox.read(block, messages, 0)) continue
      if (along && graph.weights) io.readEdges('weights', block, weights, 0)
      for (let i = 0; i < block.count; i++) {
        if (!Number.isNaN(messages[i])) visit(along ? along(messages[i], weights[i]) : messages[i])
      }
    }
  }

  let total = rules.identity
  let heard = rules.everyRound
  if (traits.isMode) {
    const counter = new ModeCounter(arena, subgraph.in.edges)
    for (counter.begin(subgraph.in.edges); counter.nextPass(); )
      forEachMessage((message) => counter.add(message))
    total = counter.votes > 0 ? counter.mode : values[0]
  } else {
    forEachMessage((message) => {
      total = combine(total, message)
      heard = true
    })
  }
  if (!heard) return Number.NaN
  return Number.isNaN(+total) ? rules.notANumber('along or combine') : total
}

export function sendInPieces(
  { thread, tuning }: SweepContext,
  subgraph: Subgraph,
  outbox: Mailboxes,
  message: number,
  arena: Arena,
): void {
  if (Number.isNaN(message)) return
  const messages = arena.take(Float64Array, tuning.blockEdges).fill(message)
  const selfLoops = subgraph.sharesInnerEdges ? subgraph.innerBlocks : []
  for (const block of [...selfLoops, ...subgraph.out.blocks]) {
    thread.throwIfStopped()
    outbox.write(block, messages, 0)
  }
}
