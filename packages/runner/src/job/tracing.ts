// What follows a search: its parents, and the paths to its target. No engine takes part in it.

import { shortestPaths, withParents } from '@graphmill/algorithms'
import { parentBytes, pathBytes, traceBackInto } from '@graphmill/algorithms/internal'
import type { Job, Result } from '@graphmill/engine'
import { NamesAhead } from '@graphmill/graph-io/internal'
import type { RunControl, Team } from '@graphmill/runtime'
import { MIB, Spool } from '@graphmill/runtime/internal'
import type { GraphInfo, StoreReader } from '@graphmill/shard-format'
import type { Outcome, Ranks, Resources } from './front-end.js'

/** For the steps that come later, such as writing the result. */
const RESERVED_BYTES = 48 * MIB
const GARBAGE_SHARE = 1 / 64

/** What these passes have left behind on each team's threads, which no engine knows of. */
const garbage = new WeakMap<Team, number>()

/** A user's module may have parameters of these names too. */
const asksFor = (job: Job, name: 'parents' | 'paths') => !job.program && job.parameters[name]

/** What they hold at least. */
export const tracingBytes = (job: Job, graph: GraphInfo, threads: number, hasTarget: boolean) =>
  (asksFor(job, 'parents') ? parentBytes(job, graph, threads).least : 0) +
  (asksFor(job, 'paths') ? pathBytes(graph).least : hasTarget ? Math.ceil(graph.vertices / 8) : 0)

/** Before the next job takes its memory. */
export async function clearAfterTracing({ team, memoryBytes }: Resources): Promise<void> {
  if ((garbage.get(team) ?? 0) <= GARBAGE_SHARE * memoryBytes) return
  garbage.delete(team)
  await team.reclaimMemory()
}

/** The ids along a path, one at a time. */
export function* namesAlong(store: StoreReader, ranks: Ranks): Generator<string> {
  const { length } = ranks
  const rankAt = (step: number) => ranks.at(step) as number
  const nameAt = new NamesAhead(store, length).of(rankAt, length)
  for (let step = 0; step < length; step++) yield nameAt(step) ?? store.ids.nameOf(rankAt(step))
}

export class Tracing {
  private path: Spool | undefined

  /** `ownBytes` is all that the job holds beyond its engine. */
  constructor(
    private readonly job: Job,
    private readonly resources: Resources,
    private readonly ownBytes: number,
    private readonly control: RunControl,
  ) {}

  /** The result, with its parents if the job asks for them. If that fails, the result is given up. */
  async complete(result: Result): Promise<Result> {
    const { job, resources } = this
    if (!asksFor(job, 'parents')) return result
    try {
      const needs = parentBytes(job, result.store.graph, resources.team.threads)
      return await withParents(job, result, await this.roomFor(needs))
    } catch (error) {
      result.recycle?.()
      throw error
    }
  }

  /** They can be read until `close`. */
  async pathsTo(target: number, result: Result): Promise<Outcome['path']> {
    const { job, resources, control } = this
    if (!asksFor(job, 'paths')) {
      const path = new Spool(resources.scratch)
      this.path = path
      const trace = () => traceBackInto(path, job, result, target)
      const isFound = await resources.team.runSerially(trace, control.signal)
      const ranks = { length: path.length, at: (step: number) => path.at(path.length - 1 - step) }
      return { target, ranks: isFound ? ranks : undefined }
    }
    const room = await this.roomFor(pathBytes(result.store.graph))
    const all = await shortestPaths(job, result, target, room)
    return { target, ranks: all.at(0)?.ranks, all }
  }

  close(): void {
    this.path?.close()
  }

  /** Lends a pass half of what the process has not touched of its budget. */
  private async roomFor({ least, useful }: { least: number; useful: number }) {
    const { team, scratch, memoryBytes } = this.resources
    const { signal, onProgress } = this.control
    const spare = () =>
      Math.max(0, memoryBytes - process.memoryUsage.rss() - this.ownBytes - RESERVED_BYTES) / 2
    if (spare() < useful) await team.reclaimMemory()
    garbage.set(team, (garbage.get(team) ?? 0) + least + Math.min(useful, spare()))
    return { team, scratch, signal, onProgress, spareBytes: spare() }
  }
}
