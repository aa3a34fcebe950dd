// One kernel of ours beside the C++ programs that do the same, on the same graph and sources.

import { figureOf } from './figures.js'
import { type BenchGraph, type Source, searchFrom } from './graphs.js'
import type { Job, Lab } from './lab.js'
import type { Cell } from './report.js'

/** The median of so many trials, from this vertex of the store. */
export type Timer = (trials: number, source?: number) => Promise<number>

export interface Contest {
  graph: BenchGraph
  job: Job
  trials: number
  /** A turn is the mean over these. */
  sources?: Source[]
  /** Groups of peers that rival each other. Of each peer's settings or programs, the fastest takes part. */
  peers: Record<string, Timer[]>[]
}

/** A peer that a first trial shows to be so many times slower than another does not take turns. */
const OUTCLASSED = 3

const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length

export async function hold(lab: Lab, { graph, job, trials, sources, peers }: Contest) {
  async function overSources<Value>(measure: (source?: Source) => Promise<Value>) {
    const values = []
    for (const source of sources ?? [undefined]) values.push(await measure(source))
    return values
  }

  const fastest: Record<string, { timer: Timer; seconds: number }> = {}
  const rivals: string[] = []
  for (const group of peers) {
    for (const [peer, timers] of Object.entries(group)) {
      for (const timer of timers) {
        const seconds = await timer(1, sources?.[0].vertex)
        if (!fastest[peer] || seconds < fastest[peer].seconds) fastest[peer] = { timer, seconds }
      }
    }
    const timed = Object.keys(group).filter((peer) => Number.isFinite(fastest[peer]?.seconds))
    const best = Math.min(...timed.map((peer) => fastest[peer].seconds))
    rivals.push(...timed.filter((peer) => fastest[peer].seconds <= OUTCLASSED * best))
  }

  const ours: { compute: number; first: number; prepare: number; output: number; peak: number }[] =
    []
  const theirs = await lab.takeTurns({
    async ours() {
      const runs = await overSources((source) =>
        lab.run(
          source ? searchFrom(graph, source, job.algorithm) : job,
          `--engine ligra --repeat ${trials}`,
        ),
      )
      ours.push({
        compute: mean(runs.map(({ seconds }) => seconds.compute)),
        first: mean(runs.map(({ seconds }) => seconds.trials[0])),
        prepare: mean(runs.map(({ seconds }) => seconds.prepare)),
        output: mean(runs.map(({ seconds }) => seconds.output ?? 0)),
        peak: Math.max(...runs.map((run) => run.peakMebibytes)),
      })
      return 0
    },
    ...Object.fromEntries(
      rivals.map((peer) => [
        peer,
        async () =>
          mean(await overSources((source) => fastest[peer].timer(trials, source?.vertex))),
      ]),
    ),
  })
  const turnsOf = (peer: string): number[] => (theirs as Record<string, number[]>)[peer] ?? []
  return {
    ours: (field: keyof (typeof ours)[number] = 'compute') => ours.map((turn) => turn[field]),
    /** In each turn, the time of the fastest of these peers. */
    fastestOf(...names: string[]): number[] {
      const present = names.map(turnsOf).filter((turns) => turns.length > 0)
      return present[0]?.map((_, turn) => Math.min(...present.map((turns) => turns[turn]))) ?? []
    },
    cellOf(peer: string): Cell {
      const once = fastest[peer]?.seconds
      return figureOf(turnsOf(peer)) ?? (once === Infinity ? 'stopped' : once)
    },
  }
}
