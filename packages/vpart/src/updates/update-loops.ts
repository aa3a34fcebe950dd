// The loops of a portable program over edges and updates. Each program gets its own compiled copy
// (see `specialise`), so they refer to nothing outside themselves. NaN stands for no message.

import type { Rules } from '@graphmill/engine'
import type { Piece } from '../run/source-stream.js'

/** Updates: a destination and a message each. */
export interface Pairs {
  keys: Uint32Array
  values: Float64Array
}

/** A thread's buffers, each a chain of pages for one range of destinations. */
export interface Bins extends Pairs {
  rangeBits: number
  pageMask: number
  /** By range: where its next update goes. */
  cursors: Int32Array
  /** Returns the start of a free page, which it links behind a full one. */
  extend(cursor: number): number
}

export function updateLoops(rules: Rules, empty: number, blockBits: number) {
  const { along, combine, everyRound } = rules

  function fold(mail: Float64Array, at: number, message: number): void {
    const known = mail[at]
    if (everyRound) mail[at] = combine(known, message)
    else {
      const combined = Number.isNaN(known) ? message : +combine(known, message)
      if (Number.isNaN(combined)) rules.notANumber('along or combine')
      mail[at] = combined
    }
  }

  function carried(message: number, weights: Float64Array | undefined, edge: number): number {
    if (along === undefined) return message
    const result = +along(message, weights === undefined ? 1 : weights[edge])
    return Number.isNaN(result) ? rules.notANumber('along or combine') : result
  }

  /** The first `hotCount` destinations are combined in `hot` at once. */
  function scatter(piece: Piece, bins: Bins, hot: Float64Array, hotCount: number): void {
    const { count, starts, ends, messages, targets, weights } = piece
    const { keys, values, cursors, rangeBits, pageMask } = bins
    for (let i = 0; i < count; i++) {
      const sent = messages[i]
      for (let edge = starts[i], end = ends[i]; edge < end; edge++) {
        const target = targets[edge] | 0
        const message = carried(sent, weights, edge)
        if (target < hotCount) {
          fold(hot, target, message)
          continue
        }
        const range = target >> rangeBits
        let at = cursors[range]
        if ((at & pageMask) === 0) at = bins.extend(at)
        keys[at] = target
        values[at] = message
        cursors[range] = at + 1
      }
    }
  }

  /** Returns the new number of pairs. */
  function append(piece: Piece, { keys, values }: Pairs, used: number): number {
    const { count, starts, ends, messages, targets, weights } = piece
    let at = used
    for (let i = 0; i < count; i++) {
      const sent = messages[i]
      for (let edge = starts[i], end = ends[i]; edge < end; edge++, at++) {
        keys[at] = targets[edge]
        values[at] = carried(sent, weights, edge)
      }
    }
    return at
  }

  /** `mail` starts at the destination `base`. Marks the blocks that get some. */
  function deliver(
    { keys, values }: Pairs,
    from: number,
    to: number,
    mail: Float64Array,
    base: number,
    touched: Uint8Array,
  ): void {
    for (let at = from; at < to; at++) {
      const target = (keys[at] - base) | 0
      fold(mail, target, values[at])
      // Threads share these cache lines, so they write only what is new.
      if (!everyRound && touched[target >> blockBits] === 0) touched[target >> blockBits] = 1
    }
  }

  /** Empties `hot` into the mail. */
  function deliverHot(
    hot: Float64Array,
    from: number,
    to: number,
    mail: Float64Array,
    touched: Uint8Array,
  ): void {
    for (let target = from; target < to; target++) {
      if (!everyRound && Number.isNaN(hot[target])) continue
      fold(mail, target, hot[target])
      hot[target] = empty
      if (touched[target >> blockBits] === 0) touched[target >> blockBits] = 1
    }
  }

  /** Combines sorted pairs of equal keys. `into` may be `sorted`. Returns how many are left. */
  function reduce(sorted: Pairs, count: number, { keys, values }: Pairs): number {
    let last = -1
    for (let at = 0; at < count; at++) {
      const key = sorted.keys[at]
      if (last >= 0 && keys[last] === key) fold(values, last, sorted.values[at])
      else {
        keys[++last] = key
        values[last] = sorted.values[at]
      }
    }
    return last + 1
  }

  return { scatter, append, deliver, deliverHot, reduce }
}

export type UpdateLoops = ReturnType<typeof updateLoops>
