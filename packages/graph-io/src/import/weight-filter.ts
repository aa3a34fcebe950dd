// Applies a condition to the edges of a format whose readers know nothing of conditions.

import { type GraphSink, keepsWeight } from '@graphmill/shard-format/internal'
import type { Filter } from '../condition/filter.js'
import { keptWeights } from '../condition/weights.js'
import type { Tally } from '../contract/plan.js'

/** With `wantsDropped`, the sink gets only the ends of the edges that fail, as vertices. */
export function filteredSink(
  sink: GraphSink,
  filter: Filter,
  tally: Tally,
  wantsDropped = false,
): GraphSink {
  const turns = keptWeights(filter)
  const { stride, targetSide } = sink
  function isKept(weight: number): boolean {
    const verdict = keepsWeight(turns, weight) === 1
    tally.entries++
    if (!verdict) tally.dropped = (tally.dropped ?? 0) + 1
    return verdict
  }
  const filtered: GraphSink = {
    stride,
    targetSide,
    addEdge(source, target, weight) {
      if (isKept(weight) === wantsDropped) return
      if (!wantsDropped) return sink.addEdge(source, target, weight)
      sink.addVertex(source, 0)
      sink.addVertex(target, targetSide)
    },
    addNamedEdge(bytes, sourceStart, sourceEnd, targetStart, targetEnd, weight) {
      if (isKept(weight) === wantsDropped) return
      if (!wantsDropped)
        return sink.addNamedEdge(bytes, sourceStart, sourceEnd, targetStart, targetEnd, weight)
      sink.addNamedVertex(bytes, sourceStart, sourceEnd, 0)
      sink.addNamedVertex(bytes, targetStart, targetEnd, targetSide)
    },
    addEdges(records) {
      const weights = new Float64Array(records.buffer, records.byteOffset, records.length / 2)
      for (let at = 0; at < records.length; at += stride)
        filtered.addEdge(records[at], records[at + 1], weights[at / 2 + 1])
    },
    addNamedEdges(bytes, spans, weights) {
      for (let edge = 0, at = 0; edge < weights.length; edge++, at += 4)
        filtered.addNamedEdge(
          bytes,
          spans[at],
          spans[at + 1],
          spans[at + 2],
          spans[at + 3],
          weights[edge],
        )
    },
    addVertex: (id, side) => wantsDropped || sink.addVertex(id, side),
    addNamedVertex: (bytes, start, end, side) =>
      wantsDropped || sink.addNamedVertex(bytes, start, end, side),
  }
  return filtered
}
