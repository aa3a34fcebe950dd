// The loops of a portable program over vertices. Each program gets its own compiled copy (see
// `specialise`), so they refer to nothing outside themselves.

import type { Vertex } from '@graphmill/engine'
import type { Rules } from '@graphmill/engine/internal'

/** A portable program's arrays for the vertices at a cursor. */
export interface VertexArrays {
  values: Float64Array
  /** Only for aggregates. */
  previous: Float64Array
  /** What each has heard, combined. Unless all apply in every round, NaN stands for nothing. */
  mail: Float64Array
  isActive: Uint8Array
}

type Cursor = VertexArrays & { index: number }

export function vertexLoops(rules: Rules, cursor: Cursor, vertex: Vertex) {
  const { init, startsActive, apply, everyRound, run } = rules
  const empty = everyRound ? rules.identity : Number.NaN
  const checked = (value: number, hook: string) =>
    Number.isNaN(+value) ? rules.notANumber(hook) : +value

  /** Returns the number of active vertices. */
  function initialise(from: number, to: number): number {
    const { values, isActive } = cursor
    let active = 0
    for (let i = from; i < to; i++) {
      cursor.index = i
      values[i] = checked(init(vertex), 'init')
      isActive[i] = startsActive(vertex) ? 1 : 0
      active += isActive[i]
    }
    return active
  }

  /** Empties the mail. Returns the number of values that changed. */
  function receive(from: number, to: number): number {
    const { values, isActive, mail } = cursor
    let changes = 0
    for (let i = from; i < to; i++) {
      const message = mail[i]
      if (Number.isNaN(message)) {
        if (everyRound) rules.notANumber('along or combine')
        continue
      }
      mail[i] = empty
      cursor.index = i
      const value = values[i]
      values[i] = checked(apply(value, message, vertex, run), 'apply')
      if (values[i] === value) continue
      isActive[i] = 1
      changes++
    }
    return changes
  }

  return { initialise, receive }
}
