import type { PortableTraits, View } from '@graphmill/engine/internal'
import type { GraphInfo } from '@graphmill/shard-format'

/** The ways of following edges for which a program needs a slice beside the graph's own. */
export function otherViewsOf(
  { channels }: Pick<PortableTraits, 'channels'>,
  { directed }: GraphInfo,
) {
  const views = new Set<View>(directed ? channels.map(({ view }) => view) : [])
  return [...views].filter((view) => view !== 'out')
}
