// The loops of a routed push. Each is compiled from its text for one operator, so they refer to
// nothing outside themselves.

import type { Steps } from '../codecs/steps.js'
import type { Collector } from '../frontier/members.js'
import type { OperatorCalls } from './operator.js'

type Halves = OperatorCalls['halves']

interface Routing extends Halves {
  cond(target: number): boolean
  /** Each binned edge's source and target. */
  ends: Uint32Array
  /** What `send` gave for it, or null if that is always 1. */
  values: Float64Array | null
  sources: Uint32Array
  /** Where this thread's bins end. */
  cursors: Int32Array
  shift: number
  /** The bin whose edges this thread applies at once, or -1. */
  self: number
  /** If given, the receiver screens the edges, and lists here those that pass. */
  passed: Int32Array | null
  collector: Collector
}

export function binning(routing: Routing): Steps {
  const { cond, send, receive, ends, values, sources, cursors, shift, self, collector } = routing
  const { screen, passed } = routing
  const bins = cursors.length
  const screens = self < 0 && passed === null
  return {
    isPartial: true,
    open: (item) => sources[item],
    step(_, source, target, weight) {
      if (self >= 0 && !cond(target)) return 0
      const sent = send(source, target, weight)
      if (screens && !screen(target, sent)) return 0
      const bin = (target >>> shift) % bins
      if (self >= 0 && bin === self) {
        if (receive(source, target, sent)) collector.add(target)
        return 0
      }
      const at = cursors[bin]++
      ends[2 * at] = source
      ends[2 * at + 1] = target
      if (values !== null) values[at] = sent
      return 0
    },
  }
}

/** Screening is a pass of its own, so that the cache misses of what passes can overlap. */
export function applying(routing: Routing) {
  return (from: number, to: number) => {
    const { cond, screen, receive, ends, values, passed, collector } = routing
    let count = passed === null ? (to - from) | 0 : 0
    if (passed !== null) {
      for (let at = from | 0, end = to | 0; at < end; at++) {
        passed[count] = at
        count += Number(!!screen(ends[2 * at + 1], values === null ? 1 : values[at]))
      }
    }
    for (let i = 0, first = from | 0; i < count; i++) {
      const at = passed === null ? first + i : passed[i]
      const target = ends[2 * at + 1]
      if (cond(target) && receive(ends[2 * at], target, values === null ? 1 : values[at]))
        collector.add(target)
    }
  }
}
