// The options of `bfs` and `sssp`.

import { DIRECTIONS } from '@graphmill/engine/internal'
import { realNumber, SWITCH, wholeNumber } from '@graphmill/runtime/internal'
import { MAX_VERTICES } from '@graphmill/shard-format/internal'
import type { ParametersOf } from '../shared/algorithm.js'
import { direction } from '../shared/parameters.js'

// The further ones have no defaults, which would change the identity of older checkpoints.
export const parameters = {
  direction: direction('out'),
  maxDistance: { type: realNumber(0), placeholder: 'd', help: 'search no farther than this' },
  parents: {
    type: SWITCH,
    help: 'add the column parent, the vertex before each on a shortest path',
  },
  paths: {
    type: wholeNumber(1),
    placeholder: 'k',
    help: 'find so many shortest paths to the target',
  },
}

export type SearchParameters = ParametersOf<typeof parameters>

export const examples = DIRECTIONS.map((direction) => ({ direction }))

/** How many levels a breadth-first search may add to its sources. */
export const mostHops = ({ maxDistance = Infinity }: Pick<SearchParameters, 'maxDistance'>) =>
  Math.min(Math.floor(maxDistance), MAX_VERTICES)
