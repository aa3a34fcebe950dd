// The inner loops of `edgeMap`. Each operator gets its own compiled copy (see `specialise`), so they
// refer to nothing outside themselves.

import type { Adjacency } from './graph.js'
import type { Hubs } from './hubs.js'
import type { Collector } from './members.js'

/** What `edgeMap` does with each edge that leaves the frontier. */
export interface EdgeOperator {
  /** Returns true to put `target` in the result. No other thread updates `target` meanwhile. */
  update(source: number, target: number, weight: number): boolean
  /** The same, where other threads may update `target` too. Default: `update` under a lock. */
  updateAtomic?(source: number, target: number, weight: number): boolean
  /** Whether `target` still takes updates. It lets a dense traversal stop early. */
  cond?(target: number): boolean
}

export interface Locks {
  lock(vertex: number): void
  unlock(vertex: number): void
}

/** `locks` is given whenever other threads may be updating the same targets. */
export function edgeLoops() {
  function update(
    op: EdgeOperator,
    locks: Locks | undefined,
    source: number,
    target: number,
    weight: number,
  ): boolean {
    if (locks === undefined) return op.update(source, target, weight)
    if (op.updateAtomic !== undefined) return op.updateAtomic(source, target, weight)
    locks.lock(target)
    const changed = (op.cond === undefined || op.cond(target)) && op.update(source, target, weight)
    locks.unlock(target)
    return changed
  }

  function pushEdges(
    op: EdgeOperator,
    locks: Locks | undefined,
    list: Adjacency,
    source: number,
    start: number,
    end: number,
    into: Collector,
  ): void {
    const { targets, weights } = list
    for (let edge = start; edge < end; edge++) {
      const target = targets[edge]
      if (op.cond !== undefined && !op.cond(target)) continue
      if (update(op, locks, source, target, weights === undefined ? 1 : weights[edge]))
        into.add(target)
    }
  }

  /** Sparse and dense-forward: from each of some vertices along its edges. */
  function push(
    op: EdgeOperator,
    locks: Locks | undefined,
    list: Adjacency,
    sources: Uint32Array,
    from: number,
    to: number,
    into: Collector,
    hubs: Hubs | undefined,
  ): void {
    const { offsets } = list
    for (let i = from; i < to; i++) {
      const source = sources[i]
      const start = offsets[source]
      const end = offsets[source + 1]
      if (hubs !== undefined && end - start > hubs.degree) hubs.setAside(source)
      else pushEdges(op, locks, list, source, start, end, into)
    }
  }

  /** By owner: from each of some vertices, along those of its edges that end in a range. */
  function pushWithin(
    op: EdgeOperator,
    list: Adjacency,
    sources: Uint32Array,
    count: number,
    from: number,
    to: number,
    result: Int32Array,
  ): void {
    const { offsets, targets, weights } = list
    for (let i = 0; i < count; i++) {
      const source = sources[i]
      const end = offsets[source + 1]
      let edge = offsets[source]
      for (let high = from === 0 ? edge : end; edge < high; ) {
        const middle = edge + ((high - edge) >>> 1)
        if (targets[middle] < from) edge = middle + 1
        else high = middle
      }
      for (; edge < end; edge++) {
        const target = targets[edge]
        if (target >= to) break
        if (op.cond !== undefined && !op.cond(target)) continue
        if (op.update(source, target, weights === undefined ? 1 : weights[edge]))
          result[target >>> 5] |= 1 << (target & 31)
      }
    }
  }

  function pullEdges(
    op: EdgeOperator,
    locks: Locks | undefined,
    list: Adjacency,
    target: number,
    start: number,
    end: number,
    frontier: Int32Array | undefined,
  ): boolean {
    const { targets: sources, weights } = list
    let changed = false
    for (let edge = start; edge < end; edge++) {
      const source = sources[edge]
      if (frontier !== undefined && (frontier[source >>> 5] & (1 << (source & 31))) === 0) continue
      if (update(op, locks, source, target, weights === undefined ? 1 : weights[edge]))
        changed = true
      if (op.cond !== undefined && !op.cond(target)) break
    }
    return changed
  }

  /** Dense: each vertex of a range looks for the frontier among its in-neighbours. */
  function pull(
    op: EdgeOperator,
    list: Adjacency,
    from: number,
    to: number,
    frontier: Int32Array | undefined,
    result: Int32Array,
    hubs: Hubs,
  ): void {
    const { offsets } = list
    const hubDegree = hubs.degree
    for (let target = from; target < to; target++) {
      if (op.cond !== undefined && !op.cond(target)) continue
      const start = offsets[target]
      const end = offsets[target + 1]
      if (end - start > hubDegree) hubs.setAside(target)
      else if (pullEdges(op, undefined, list, target, start, end, frontier))
        result[target >>> 5] |= 1 << (target & 31)
    }
  }

  return { push, pushEdges, pushWithin, pull, pullEdges }
}

export type EdgeLoops = ReturnType<typeof edgeLoops>
