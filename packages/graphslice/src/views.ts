import type { PortableTraits, View } from '@graphmill/engine/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { EdgeDirection } from '@graphmill/shard-format/internal'

type Directed = Pick<GraphInfo, 'directed'>

/** In an undirected graph, one slice serves all ways of following edges. */
export const sliceViewOf = (view: View, { directed }: Directed): View => (directed ? view : 'out')

/** The slices that a program needs. */
export function viewsOf({ channels }: Pick<PortableTraits, 'channels'>, graph: Directed): View[] {
  const views = new Set(channels.map(({ view }) => sliceViewOf(view, graph)))
  return views.size > 0 ? [...views] : ['out']
}

/** The lists of a store that make up a view. */
export function sidesOf(view: View, graph: Directed): EdgeDirection[] {
  const sliced = sliceViewOf(view, graph)
  return sliced === 'out' || sliced === 'in' ? [sliced] : ['out', 'in']
}
