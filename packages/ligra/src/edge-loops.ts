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
    const { entries, weights, decoder } = list
    for (let edge = start; edge < end; ) {
      const base = decoder === undefined ? 0 : edge
      const stop = decoder === undefined ? end : decoder.fill(source, edge, end)
      for (; edge < stop; edge++) {
        const target = entries[edge - base]
        if (op.cond !== undefined && !op.cond(target)) continue
        if (update(op, locks, source, target, weights === undefined ? 1 : weights[edge]))
          into.add(target)
      }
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
    const { offsets, entries, weights, decoder } = list
    for (let i = 0; i < count; i++) {
      const source = sources[i]
      let end = offsets[source + 1]
      let edge = from === 0 ? offsets[source] : seek(list, source, from)
      while (edge < end) {
        const base = decoder === undefined ? 0 : edge
        const stop = decoder === undefined ? end : decoder.fill(source, edge, end)
        for (; edge < stop; edge++) {
          const target = entries[edge - base]
          if (target >= to) {
            end = edge
            break
          }
          if (target < from || (op.cond !== undefined && !op.cond(target))) continue
          if (op.update(source, target, weights === undefined ? 1 : weights[edge]))
            result[target >>> 5] |= 1 << (target & 31)
        }
      }
    }
  }

  /** An edge before which all of a list's neighbours are below `least`: the last such, or its chunk's first. */
  function seek(
    { offsets, entries, decoder, coded }: Adjacency,
    vertex: number,
    least: number,
  ): number {
    const start = offsets[vertex]
    const step = coded === undefined ? 1 : coded.chunkEdges
    let low = 0
    for (let high = Math.ceil((offsets[vertex + 1] - start) / step) - 1; low < high; ) {
      const middle = high - ((high - low) >>> 1)
      const edge = start + middle * step
      decoder?.fill(vertex, edge, edge + 1)
      if (entries[decoder === undefined ? edge : 0] <= least) low = middle
      else high = middle - 1
    }
    return start + low * step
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
    const { entries, weights, decoder } = list
    let changed = false
    // A pull that can stop early mostly does so at once, so little is decoded at first.
    let wanted = op.cond === undefined ? end - start : 1
    for (let edge = start; edge < end; wanted = Math.min(4096, 4 * wanted + 4)) {
      const base = decoder === undefined ? 0 : edge
      const stop =
        decoder === undefined ? end : decoder.fill(target, edge, Math.min(end, edge + wanted))
      for (; edge < stop; edge++) {
        const source = entries[edge - base]
        if (frontier !== undefined && (frontier[source >>> 5] & (1 << (source & 31))) === 0)
          continue
        if (update(op, locks, source, target, weights === undefined ? 1 : weights[edge]))
          changed = true
        if (op.cond !== undefined && !op.cond(target)) return changed
      }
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
