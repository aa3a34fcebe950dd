// The loops of a portable program over a range of vertices. Each lane or aggregate gets its own
// compiled copy (see `specialise`), so these refer to nothing outside themselves.

import type { RecordCursor } from '../programs/fields.js'
import type { Aggregate } from '../programs/rules.js'
import type { Vertex } from '../programs/vertex-program.js'
import type { Cursor, Steps } from './steps.js'

/** Which vertices of a pass receive. */
export interface Receivers {
  hasMail: boolean
  isEveryone: boolean
  /** Whether a flag is reason enough. */
  heedsFlags: boolean
}

/** `start` and `receive` return how many vertices they gave a flag. */
export function vertexLoops(steps: Steps, cursor: Cursor, receivers: Receivers) {
  const { init, startsActive, receive, finish } = steps
  return {
    init(from: number, to: number): void {
      for (let index = from; index < to; index++) init(index)
    },
    start(from: number, to: number): number {
      const { flags } = cursor
      let active = 0
      for (let index = from; index < to; index++) {
        flags[index] = startsActive(index) ? 1 : 0
        active += flags[index]
      }
      return active
    },
    receive(from: number, to: number): number {
      const { mail, flags, empty } = cursor
      const { hasMail, isEveryone, heedsFlags } = receivers
      let flagged = 0
      for (let index = from; index < to; index++) {
        const message = hasMail ? mail[index] : Number.NaN
        if (!isEveryone && Number.isNaN(message) && !(heedsFlags && flags[index] !== 0)) continue
        if (hasMail) mail[index] = empty
        flagged += receive(index, message)
      }
      return flagged
    },
    finish(from: number, to: number): void {
      for (let index = from; index < to; index++) finish(index)
    },
  }
}

export interface TermSetting {
  cursor: Cursor
  /** The values of a range before this pass, from its first vertex on. */
  before: RecordCursor
  vertex: Vertex
  /** For a program with named values: the records over those two cursors, and what its hooks see of the run. */
  records: [now: object, before: object, run: object] | null
}

/** Its loop returns the aggregate over a range. */
export function aggregateLoop(
  { term, reduction }: Aggregate,
  identity: number,
  { cursor, before, vertex, records }: TermSetting,
) {
  const [isSum, isMin] = [reduction === 'sum', reduction === 'min']
  const [now, earlier, run] = records ?? [null, null, null]
  return (from: number, to: number): number => {
    const { values } = cursor
    const previous = before.values
    let total = +identity
    for (let index = from; index < to; index++) {
      cursor.index = index
      if (now !== null) before.index = index - from
      const each = +(now === null
        ? term(values[index], vertex, previous[index - from])
        : term(now, earlier, run))
      total = isSum ? total + each : isMin ? Math.min(total, each) : Math.max(total, each)
    }
    return total
  }
}
