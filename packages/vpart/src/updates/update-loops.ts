// The loops of a portable program over edges and updates. Each channel gets its own compiled copy
// (see `specialise`), so they refer to nothing outside themselves. Their arrays are bound once, and
// copied to locals before a loop, as `inSteps` asks.

import type { Channel } from '@graphmill/engine/internal'
import type { EdgeBuffer } from '../run/source-stream.js'

/** Updates: a destination and a message each. */
export interface Pairs {
  keys: Uint32Array
  values: Float64Array
}

export type Log = Pairs & { used: number }

/** A thread's buffers, each a chain of pages for one range of destinations. */
export interface Bins extends Pairs {
  /** By range: where its next update goes. */
  cursors: Int32Array
  /** By page: the end of the page before it in its chain, or 0. */
  links: Int32Array
  /** Combined updates for the first destinations. */
  hot: Float64Array
  /** How many of those are in use, and how many pages. */
  hotCount: number
  usedPages: number
}

export interface Destinations {
  /** Under `empty`, nothing has come. */
  mail: Float64Array
  empty: number
  /** The blocks that have mail. */
  touched: Uint8Array
  blockBits: number
}

export function messageSteps(channel: Channel) {
  const { along = null, combine, isDense } = channel
  const isMin = channel.combiner === 'min'
  const isMax = channel.combiner === 'max'

  /** Unless all vertices receive, NaN stands for no message. */
  function fold(mail: Float64Array, at: number, message: number): void {
    const known = mail[at]
    if (isMin) {
      if (!(message >= known)) mail[at] = message
    } else if (isMax) {
      if (!(message <= known)) mail[at] = message
    } else if (isDense) mail[at] = combine(known, message)
    else {
      const combined = Number.isNaN(known) ? message : +combine(known, message)
      mail[at] = Number.isNaN(combined) ? channel.notANumber('along or combine') : combined
    }
  }

  function carried(message: number, weights: Float64Array | undefined, edge: number): number {
    if (along === null) return message
    const result = +along(message, weights === undefined ? 1 : weights[edge])
    return Number.isNaN(result) ? channel.notANumber('along or combine') : result
  }

  return { fold, carried, isDense }
}

export type MessageSteps = ReturnType<typeof messageSteps>

export function scatterLoop(
  steps: MessageSteps,
  edges: EdgeBuffer,
  bins: Bins,
  sizes: { rangeBits: number; pageBits: number },
) {
  const { fold, carried } = steps
  const { rangeBits, pageBits } = sizes
  const pageMask = (1 << pageBits) - 1
  return (from: number, to: number) => {
    const { starts, ends, messages, targets, weights } = edges
    const { keys, values, cursors, links, hot } = bins
    let pages = bins.usedPages | 0
    const hotEnd = bins.hotCount | 0
    for (let i = from; i < to; i++) {
      const sent = messages[i]
      for (let edge = starts[i], end = ends[i]; edge < end; edge++) {
        const target = targets[edge] | 0
        if (target < hotEnd) {
          fold(hot, target, carried(sent, weights, edge))
          continue
        }
        const range = target >> rangeBits
        let at = cursors[range]
        if ((at & pageMask) === 0) {
          links[pages] = at
          at = pages++ << pageBits
        }
        keys[at] = target
        values[at] = carried(sent, weights, edge)
        cursors[range] = at + 1
      }
    }
    bins.usedPages = pages
  }
}

export function deliveryLoops(steps: MessageSteps, destinations: Destinations) {
  const { fold, isDense } = steps
  const { empty, blockBits } = destinations

  /** The mail starts at the destination `base`. */
  function deliver({ keys, values }: Pairs, from: number, to: number, base: number): void {
    const { mail, touched } = destinations
    for (let at = from; at < to; at++) {
      const target = (keys[at] - base) | 0
      fold(mail, target, values[at])
      // Threads share these cache lines, so they write only what is new.
      if (!isDense && touched[target >> blockBits] === 0) touched[target >> blockBits] = 1
    }
  }

  /** Brings mail into the cache, in order, which is far faster than missing each line of it. */
  function fetch(from: number, to: number): number {
    const { mail } = destinations
    let sum = 0
    for (let target = from; target < to; target += 8) sum += mail[target]
    return sum
  }

  /** Empties `hot` into the mail. */
  function deliverHot(hot: Float64Array, from: number, to: number): void {
    const { mail, touched } = destinations
    for (let target = from; target < to; target++) {
      if (!isDense && Number.isNaN(hot[target])) continue
      fold(mail, target, hot[target])
      hot[target] = empty
      if (touched[target >> blockBits] === 0) touched[target >> blockBits] = 1
    }
  }

  return { deliver, fetch, deliverHot }
}

export function logLoops(steps: MessageSteps, edges: EdgeBuffer, log: Log) {
  const { fold, carried } = steps

  function append(from: number, to: number): void {
    const { starts, ends, messages, targets, weights } = edges
    const { keys, values } = log
    let at = log.used | 0
    for (let i = from; i < to; i++) {
      const sent = messages[i]
      for (let edge = starts[i], end = ends[i]; edge < end; edge++, at++) {
        keys[at] = targets[edge]
        values[at] = carried(sent, weights, edge)
      }
    }
    log.used = at
  }

  /** Combines sorted pairs of equal keys into the log, which they may be. Returns its length. */
  function reduce({ keys: sortedKeys, values: sortedValues }: Pairs, count: number): number {
    const { keys, values } = log
    let last = -1
    for (let at = 0; at < count; at++) {
      const key = sortedKeys[at]
      if (last >= 0 && keys[last] === key) fold(values, last, sortedValues[at])
      else {
        keys[++last] = key
        values[last] = sortedValues[at]
      }
    }
    return last + 1
  }

  return { append, reduce }
}
