// A vertex whose edges do not fit in memory hears and sends a block at a time.

import { type Channel, tallyFor } from '@graphmill/engine/internal'
import type { Arena } from '@graphmill/runtime/internal'
import type { SweepContext } from '../sweep/context.js'
import type { Subgraph } from '../sweep/subgraph.js'
import type { Mailboxes } from './mailboxes.js'

/** Returns the vertex's mail. */
export function gatherInPieces(
  { thread, graph, io, tuning }: SweepContext,
  channel: Channel,
  subgraph: Subgraph,
  inbox: Mailboxes,
  arena: Arena,
): number {
  const { along, combine, skipsSelfLoops } = channel
  const checked = (value: number) =>
    Number.isNaN(+value) ? channel.notANumber('along or combine') : +value
  const messages = arena.take(Float64Array, tuning.blockEdges)
  const weights = arena.take(Float64Array, tuning.blockEdges).fill(1)
  function forEachMessage(visit: (message: number) => void): void {
    for (const block of subgraph.in.blocks) {
      thread.throwIfStopped()
      const isSelfLoop = block.from === subgraph.interval
      const byRun = isSelfLoop && skipsSelfLoops ? undefined : inbox.read(block)
      if (!byRun) continue
      inbox.spread(block, byRun, messages, 0)
      if (along && graph.weights) io.readEdges('weights', block, weights, 0)
      for (let i = 0; i < block.count; i++) {
        if (!Number.isNaN(messages[i]))
          visit(along ? checked(along(messages[i], weights[i])) : messages[i])
      }
    }
  }

  if (channel.tally) {
    const tally = tallyFor(channel, arena, subgraph.in.edges)
    for (tally.begin(subgraph.in.edges); tally.nextPass(); )
      forEachMessage((message) => tally.add(message))
    return tally.result
  }
  let total = channel.identity
  let heard = false
  forEachMessage((message) => {
    total = combine(total, message)
    heard = true
  })
  return heard ? checked(total) : channel.empty
}

/** Each of its blocks of out-edges is one run. */
export function sendInPieces(
  { thread }: SweepContext,
  subgraph: Subgraph,
  outbox: Mailboxes,
  message: number,
): void {
  if (Number.isNaN(message)) return
  const messages = Float64Array.of(message)
  const selfLoops = subgraph.sharesInnerEdges ? subgraph.innerBlocks : []
  for (const block of [...selfLoops, ...subgraph.out.blocks]) {
    thread.throwIfStopped()
    outbox.write(block, messages)
  }
}
