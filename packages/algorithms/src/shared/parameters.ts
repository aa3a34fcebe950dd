// The parameters that several algorithms take, and what they make of them.

import { DIRECTIONS, type Direction } from '@graphmill/engine/internal'
import {
  type Message,
  oneOf,
  option,
  realNumber,
  SWITCH,
  say,
  wholeNumber,
} from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { EdgeDirection } from '@graphmill/shard-format/internal'

export const direction = (usual: Direction) => ({
  type: oneOf(DIRECTIONS),
  default: usual,
  placeholder: 'way',
  help: 'which way to follow edges',
})

export const weighted = { type: SWITCH, default: false, help: 'heed the weights' }

export const seed = {
  type: wholeNumber(0, 2 ** 32 - 1),
  default: 1,
  placeholder: 'n',
  help: 'the same seed gives the same answer',
}

export const samples = {
  type: wholeNumber(1),
  placeholder: 'k',
  help: 'estimate from so many sources',
}

export const iterations = { type: wholeNumber(0), placeholder: 'n', help: 'how many rounds' }

export const damping = {
  type: realNumber(0, 1),
  placeholder: 'd',
  help: 'the chance of following an edge',
}

export const tolerance = { type: realNumber(0), placeholder: 't' }

export const opposite = (direction: Direction): Direction =>
  direction === 'both' ? direction : direction === 'out' ? 'in' : 'out'

/** The stored lists that a search follows, or with `backwards`, those that lead back along it. */
export function listsAlong(
  direction: Direction,
  directed: boolean,
  backwards = false,
): EdgeDirection[] {
  if (!directed) return ['out']
  if (direction === 'both') return ['out', 'in']
  return [(direction === 'out') === backwards ? 'in' : 'out']
}

/** For `refuseGraph`, where `weighted` asks for weights that the graph does not have. */
export const unfitWeights = (name: string, need: string, { weights }: GraphInfo): Message =>
  say`${name} needs ${need}, but these range from ${String(weights?.min)} to ${String(weights?.max)}. Run it without ${option('weighted')}.`
