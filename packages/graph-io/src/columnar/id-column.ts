import type { StoreReader } from '@graphmill/shard-format'

/** The narrowest type that holds every id: signed, unsigned, or text if they need both ranges. */
export function idColumnType({ graph, ids }: StoreReader): 'signed' | 'unsigned' | 'text' {
  if (ids.kind === 'text') return 'text'
  const { sides } = graph.ids
  const lastRanks = sides.flatMap(({ count }, side) =>
    count > 0 ? [(side ? sides[0].count : 0) + count - 1] : [],
  )
  if (lastRanks.every((rank) => BigInt(ids.idOf(rank)) < 2n ** 63n)) return 'signed'
  return sides.some((side) => side.negative > 0) ? 'text' : 'unsigned'
}
