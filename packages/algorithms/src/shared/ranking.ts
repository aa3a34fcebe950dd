// Top lists that do not simply follow the values.

import type { Result } from '@graphmill/engine'

/** A column of scores. The list has the highest first, and leaves out a vertex whose score is NaN. */
export type Ranking = Result['columns'][number] & {
  /** Whether a row has the score as its value, in place of the vertex's own. */
  isValue?: boolean
  /** In the library, the vertices that it leaves out follow, by their values: programs count on a row for each. */
  isContinued?: boolean
}

/** For values of 0 and 1: lists only the vertices with a 1, by the `scores` that the kernel gives. */
export const membersBy =
  (name: string) =>
  ({ columns: [values], scores = values }: Result): Ranking => ({
    name,
    kind: scores.kind,
    isContinued: true,
    at: (rank) => (values.at(rank) === 1 ? scores.at(rank) : Number.NaN),
  })

/** Where a value of 0 means that a vertex has nothing to do with the question. */
export const aboveZero =
  (name: string) =>
  ({ columns: [values] }: Result): Ranking => ({
    name,
    kind: values.kind,
    isValue: true,
    at: (rank) => values.at(rank) || Number.NaN,
  })
