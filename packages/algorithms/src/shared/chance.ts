import { mix32 } from '@graphmill/runtime/internal'

/**
 * A signed 32-bit number, for the random choices that define a result and so are the same for engines
 * and verifiers. Under one seed no two ranks draw the same, and the store's order does not show.
 */
export const lot = (seed: number, rank: number) => mix32(mix32(rank) ^ mix32(seed + 0x9e3779b9))
