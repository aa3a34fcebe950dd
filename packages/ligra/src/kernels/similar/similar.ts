// Likeness by shared neighbours, ignoring direction and self-loops: Jaccard's (1901), Adamic and
// Adar's (2003), or their number. Each neighbour of a vertex, a middle, credits all of its own
// neighbours, which gives one row of the adjacency matrix's square (Gustavson, 1978).

import { mostAlike } from '@graphmill/algorithms/internal'
import type { Kernel } from '../../programs/kernel.js'
import { allPairs } from './all-pairs.js'
import { oneSource } from './one-source.js'

export const similar: Kernel<'similar'> = ({ info, parameters: { measure, best }, hasSource }) => ({
  ranks: true,
  run: hasSource ? oneSource(mostAlike(info, best)) : allPairs(mostAlike(info, best), measure),
})
