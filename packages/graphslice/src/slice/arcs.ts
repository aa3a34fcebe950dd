// Arcs that are to be added or removed, by the ranks of their ends.

import { doubles, words } from './growing.js'
import { tellOwners, type WorkerEnv } from './worker-env.js'

export class Arcs {
  readonly sources = words()
  readonly targets = words()
  /** Rows of `width` numbers: the weight, and then any fields. One of NaN is for an arc to remove. */
  readonly values = doubles()

  constructor(readonly width: number) {}

  get length(): number {
    return this.sources.length
  }

  push(source: number, target: number, row?: Float64Array, at = 0): void {
    this.sources.push(source)
    this.targets.push(target)
    if (row) this.values.copy(row, at, this.width)
    else for (let part = 0; part < this.width; part++) this.values.push(Number.NaN)
  }

  isAdded(arc: number): boolean {
    return !Number.isNaN(this.values.array[arc * this.width])
  }

  rowOf(arc: number): Float64Array {
    return this.values.array.subarray(arc * this.width, (arc + 1) * this.width)
  }

  /** They share their numbers with these. */
  reversed(): Arcs {
    const { sources, targets, values } = this
    return Object.assign(new Arcs(this.width), { sources: targets, targets: sources, values })
  }

  /** For arcs in order: each source, with the positions of its arcs. */
  forEachSource(visit: (source: number, arcs: number[]) => void): void {
    const sources = this.sources.view
    for (let arc = 0; arc < sources.length; ) {
      const arcs = [arc++]
      while (sources[arc] === sources[arcs[0]]) arcs.push(arc++)
      visit(sources[arcs[0]], arcs)
    }
  }
}

/** Of several that add one vertex or edge, the least wins, so that the workers' order does not show. */
export function compareRows(rows: Float64Array, width: number, a: number, b: number): number {
  const removals = Number(Number.isNaN(rows[a * width])) - Number(Number.isNaN(rows[b * width]))
  for (let part = 0; removals === 0 && part < width; part++) {
    const [first, second] = [rows[a * width + part], rows[b * width + part]]
    if (first < second || first > second) return first < second ? -1 : 1
  }
  return removals
}

/**
 * Collective. Brings each arc to its source's owner, in order of the sources and then the targets.
 * With `isMerged` each comes once, and as a removal only if nobody adds it.
 */
export function atSources(env: WorkerEnv, given: Arcs, isMerged = false): Arcs {
  const { sources, targets, values, width } = given
  const { ranks, numbers } = tellOwners(env, sources.view, values.view, width)
  const ends = tellOwners(env, sources.view, new Float64Array(targets.view), 1).numbers
  const order = new Uint32Array(ranks.length)
    .map((_, i) => i)
    .sort((a, b) => ranks[a] - ranks[b] || ends[a] - ends[b] || compareRows(numbers, width, a, b))
  const arcs = new Arcs(width)
  for (const [at, i] of order.entries()) {
    const isRepeat = at > 0 && ranks[i] === ranks[order[at - 1]] && ends[i] === ends[order[at - 1]]
    if (!(isMerged && isRepeat)) arcs.push(ranks[i], ends[i], numbers, i * width)
  }
  return arcs
}
