// What `edgeMap` does at each vertex and edge of a walk. Each is compiled from its own text for one
// operator, so they refer to nothing outside themselves.

import type { Collector } from './members.js'
import type { Steps } from './walk.js'

/** What `edgeMap` does with each edge that leaves the frontier. */
export interface EdgeOperator {
  /** Returns true to put `target` in the result. No other thread updates `target` meanwhile. */
  update(source: number, target: number, weight: number): boolean
  /** The same, where other threads may update `target` too. Default: `update` under a lock. */
  updateAtomic?(source: number, target: number, weight: number): boolean
  /** Whether `target` still takes updates. It lets a dense traversal stop early. */
  cond?(target: number): boolean
}

/** What the steps work with. All of it stays the same from one `edgeMap` to the next. */
export interface Setting {
  offsets: Uint32Array
  /** The vertices that a push starts from. */
  sources: Uint32Array
  /** The bitmap that a pull looks for. */
  frontier: Int32Array
  collector: Collector
  /** Longer lists are set aside. */
  hubDegree: number
  hubs: number[]
  /** Given if other threads may be updating the same targets. */
  locks: { lock(vertex: number): void; unlock(vertex: number): void } | undefined
}

export interface OperatorSteps extends Steps {
  /** Takes the operator for the walks that follow. */
  use(operator: EdgeOperator, from: number, to: number): void
}

/** Sparse and dense-forward: from each of the sources along its edges. */
export function pushing({
  offsets,
  sources,
  collector,
  hubDegree,
  hubs,
  locks,
}: Setting): OperatorSteps {
  let op: EdgeOperator
  function updateLocked(source: number, target: number, weight: number): boolean {
    locks?.lock(target)
    const changed = (op.cond === undefined || op.cond(target)) && op.update(source, target, weight)
    locks?.unlock(target)
    return changed
  }
  return {
    use(operator) {
      op = operator
    },
    open(item) {
      const source = sources[item]
      if (offsets[source + 1] - offsets[source] <= hubDegree) return source
      hubs.push(source)
      return -1
    },
    begin: () => 0,
    step(_, source, target, weight) {
      if (op.cond !== undefined && !op.cond(target)) return 0
      const changed =
        locks === undefined
          ? op.update(source, target, weight)
          : op.updateAtomic === undefined
            ? updateLocked(source, target, weight)
            : op.updateAtomic(source, target, weight)
      if (changed) collector.add(target)
      return 0
    },
    isDone: () => false,
    close: () => 0,
  }
}

/** By owner: from a vertex, along those of its edges that end in a range. */
export function pushingWithin({ collector }: Setting): OperatorSteps {
  let op: EdgeOperator
  let [first, end] = [0, 0]
  return {
    use(operator, from, to) {
      op = operator
      first = from
      end = to
    },
    open: (source) => source,
    begin: () => 0,
    step(_, source, target, weight) {
      if (target >= end) return 1
      if (target < first || (op.cond !== undefined && !op.cond(target))) return 0
      if (op.update(source, target, weight)) collector.add(target)
      return 0
    },
    isDone: (isBeyond) => isBeyond === 1,
    close: () => 0,
  }
}

/** Dense: each vertex looks for the frontier among its in-neighbours. Bit 0 of the total says that it has changed, and bit 1 that it is done. */
export function pulling({
  offsets,
  frontier,
  collector,
  hubDegree,
  hubs,
  locks,
}: Setting): OperatorSteps {
  let op: EdgeOperator
  function updateShared(source: number, target: number, weight: number): boolean {
    if (op.updateAtomic !== undefined) return op.updateAtomic(source, target, weight)
    locks?.lock(target)
    const changed = (op.cond === undefined || op.cond(target)) && op.update(source, target, weight)
    locks?.unlock(target)
    return changed
  }
  return {
    use(operator) {
      op = operator
    },
    open(target) {
      if (op.cond !== undefined && !op.cond(target)) return -1
      if (offsets[target + 1] - offsets[target] <= hubDegree) return target
      hubs.push(target)
      return -1
    },
    begin: () => 0,
    step(state, target, source, weight) {
      if ((frontier[source >>> 5] & (1 << (source & 31))) === 0) return state
      const changed =
        locks === undefined
          ? op.update(source, target, weight)
          : updateShared(source, target, weight)
      return state | (changed ? 1 : 0) | (op.cond === undefined || op.cond(target) ? 0 : 2)
    },
    isDone: (state) => state >= 2,
    close(state, target) {
      if ((state & 1) === 1) collector.add(target)
      return 0
    },
  }
}
