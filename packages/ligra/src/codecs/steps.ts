/** What a walk does with its items. Each list has a running total, which the steps use as they like. */
export interface Steps {
  /** Otherwise the walk takes whole lists, whatever it is told. */
  isPartial?: boolean
  /** The vertex of an item, or -1 to skip it. Default: the item itself. */
  open?(item: number): number
  /** Default: 0. */
  begin?(item: number): number
  step(total: number, vertex: number, other: number, weight: number): number
  isDone?(total: number): boolean
  close?(total: number, vertex: number, item: number): number
}

/**
 * Of each item's list, takes up to `most` edges after the first `skipped`, which under a codec must
 * be whole chunks. Returns the sum of what `close` returns.
 */
export type Walk = (from: number, to: number, skipped: number, most: number) => number

/** As `most`. No list is longer. */
export const WHOLE = 2 ** 31 - 1
