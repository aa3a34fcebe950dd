// What `edgeMap` does at each vertex and edge of a walk. Each is compiled from its own text for one
// operator, so they refer to nothing outside themselves.

import type { Steps } from '../codecs/steps.js'
import type { Collector } from '../frontier/members.js'
import type { OperatorCalls } from './operator.js'

/** What the steps work with. All of it stays the same from one `edgeMap` to the next. */
interface Setting extends Pick<OperatorCalls, 'cond' | 'update'> {
  isPartial: boolean
  offsets: Uint32Array
  /** The vertices that a push starts from. */
  sources: Uint32Array
  /** The bitmap that a pull looks for. */
  frontier: Int32Array
  /** If given, a pull tries each list's first entry from here, before it reads the list. */
  firsts: Int32Array | null
  /** The targets of `pushingWithin`. */
  range: { from: number; to: number }
  collector: Collector
  hubDegree: number
  /** If given, longer lists are set aside here. */
  hubs: number[] | null
}

/** Sparse and dense-forward: from each of the sources along its edges. */
export function pushing(setting: Setting): Steps {
  const { cond, update, isPartial, offsets, sources, collector, hubDegree, hubs } = setting
  return {
    isPartial,
    open(item) {
      const source = sources[item]
      if (hubs === null || offsets[source + 1] - offsets[source] <= hubDegree) return source
      hubs.push(source)
      return -1
    },
    step(_, source, target, weight) {
      if (cond(target) && update(source, target, weight)) collector.add(target)
      return 0
    },
  }
}

/** By owner: from a vertex, along those of its edges that end in a range. */
export function pushingWithin({ cond, update, isPartial, range, collector }: Setting): Steps {
  return {
    isPartial,
    step(_, source, target, weight) {
      if (target >= range.to) return 1
      if (target >= range.from && cond(target) && update(source, target, weight))
        collector.add(target)
      return 0
    },
    isDone: (isBeyond) => isBeyond === 1,
  }
}

/** Dense: each vertex looks for the frontier among its in-neighbours. Bit 0 of the total says that it has changed, and bit 1 that it is done. */
export function pulling(setting: Setting): Steps {
  const { cond, update, isPartial, offsets, firsts, frontier, collector, hubDegree, hubs } = setting
  return {
    isPartial,
    open(target) {
      if (!cond(target)) return -1
      const first = firsts === null || isPartial ? -1 : firsts[target]
      if (first >= 0 && (frontier[first >>> 5] & (1 << (first & 31))) !== 0) {
        if (update(first, target, 1)) collector.add(target)
        if (!cond(target)) return -1
      }
      if (hubs === null || offsets[target + 1] - offsets[target] <= hubDegree) return target
      hubs.push(target)
      return -1
    },
    step(state, target, source, weight) {
      if ((frontier[source >>> 5] & (1 << (source & 31))) === 0) return state
      if (firsts !== null && source === firsts[target]) return state
      return state | (update(source, target, weight) ? 1 : 0) | (cond(target) ? 0 : 2)
    },
    isDone: (state) => state >= 2,
    close(state, target) {
      if ((state & 1) === 1) collector.add(target)
      return 0
    },
  }
}
