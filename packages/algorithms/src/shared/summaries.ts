import type { FinishedRun } from '@graphmill/engine/internal'

/** The highest value of a portable program's result, or 0 without vertices. */
export function highest({ forEachValue }: Pick<FinishedRun, 'forEachValue'>): number {
  let most: number | undefined
  forEachValue((value) => {
    if (most === undefined || value > most) most = value
  })
  return most ?? 0
}
