import { UsageError } from '@graphmill/runtime'
import { option, say } from '@graphmill/runtime/internal'
import { parseCondition } from '../condition/syntax.js'
import type { ReadOptions } from '../contract/read-options.js'

/** Which part of a graph to take. They apply in this order. */
export interface PartOptions extends Pick<ReadOptions, 'where'> {
  /** Keeps the vertices whose attributes satisfy a condition, and the edges among them. */
  whereVertex?: string
  /** Keeps the vertices that a file lists, and the edges among them. */
  within?: string
  /** Keeps the vertices within `hops` of this one, whichever way the edges run, and the edges among them. */
  around?: string
  /** Default: 1. */
  hops?: number
  /** Keeps the largest weak component; of equals, the one with the smallest id. */
  largestComponent?: boolean
}

export const PART_OPTIONS = [
  'where',
  'whereVertex',
  'within',
  'around',
  'hops',
  'largestComponent',
] as const

export const choosesVertices = ({
  whereVertex,
  within,
  around,
  largestComponent,
}: { [Name in keyof PartOptions]?: unknown }) =>
  [whereVertex, within, around].some((each) => each !== undefined) || largestComponent === true

export const choosesPart = (options: { [Name in keyof PartOptions]?: unknown }) =>
  options.where !== undefined || choosesVertices(options)

export function checkPartOptions(options: PartOptions): void {
  const { around, hops } = options
  for (const name of ['where', 'whereVertex'] as const)
    if (options[name] !== undefined) parseCondition(options[name], name)
  if (hops === undefined) return
  if (around === undefined)
    throw new UsageError(
      say`${option('hops')} needs ${option('around')}, the vertex to start from.`,
    )
  if (!Number.isInteger(hops) || hops < 0)
    throw new UsageError(say`${option('hops')} takes a whole number, 0 or more.`)
}
