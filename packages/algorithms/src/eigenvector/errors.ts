import { InputError } from '@graphmill/runtime'
import { option, say } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'

/** An undirected edge is a cycle, since it leads there and back. An edge of weight zero is no edge. */
export function noCycle({ directed, edges, weights }: GraphInfo, weighted: boolean): never {
  const lack = weighted && weights?.min === 0 ? 'no cycle of weights above zero' : 'no cycle'
  const further = directed && edges > 0 ? say`, or read it with ${option('directed', false)}` : ''
  throw new InputError(
    say`The graph has ${lack}, so its eigenvector centrality is not defined. Run katz instead${further}.`,
  )
}
