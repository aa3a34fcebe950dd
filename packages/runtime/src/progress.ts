import { noticeSignals } from './signals.js'

/** How far a long call has got. */
export interface Progress {
  /** What is being done, such as `reading` or `pagerank`. */
  phase: string
  done: number
  /** In the unit of `done`; absent when the end is not known. Where rounds converge it is a forecast, and may change. */
  total?: number
  /** Of this phase, at its pace so far; absent until that can be told. */
  secondsLeft?: number
}

/** What every long-running call accepts. */
export interface RunControl {
  signal?: AbortSignal
  onProgress?: (progress: Progress) => void
}

const REPORT_INTERVAL_MS = 50
/** A gain of this share is reported however soon it comes, so that even a short phase is seen to move. */
const NOTABLE_SHARE = 1 / 4

export type Reporter = (phase: string, done: number, total?: number) => void

/** For a loop that may say how far it is as often as it likes. */
export function throttled(listener: (progress: Progress) => void): Reporter {
  const last = { phase: '', done: 0, ms: 0, hasTotal: false }
  return (phase, done, total) => {
    const ms = performance.now()
    const isNotable =
      total === undefined
        ? last.done < 1 && done >= 1
        : !last.hasTotal || done - last.done > NOTABLE_SHARE * total
    if (phase === last.phase && ms - last.ms < REPORT_INTERVAL_MS && !isNotable) return
    noticeSignals()
    Object.assign(last, { phase, done, ms, hasTotal: total !== undefined })
    listener({ phase, done: Math.min(done, total ?? done), total })
  }
}

/** A pace that was kept for less says little. */
const LEAST_PACED_SECONDS = 0.5

/** Passes reports on with their `secondsLeft`. A phase begins anew when its `done` falls. */
export function withTimeLeft(
  listener: (progress: Progress) => void,
  seconds: () => number = stopwatch(),
): (progress: Progress) => void {
  let start = { phase: '', done: 0, at: 0 }
  let before = Infinity
  return (progress) => {
    const { phase, done, total } = progress
    const now = seconds()
    if (phase !== start.phase || done < before) start = { phase, done, at: now }
    before = done
    const [gained, spent] = [done - start.done, now - start.at]
    if (total === undefined || gained === 0 || spent < LEAST_PACED_SECONDS) listener(progress)
    else listener({ ...progress, secondsLeft: (Math.max(0, total - done) * spent) / gained })
  }
}

/**
 * For rounds that go on until their change is within a tolerance. Given the rounds done and the
 * last one's change, it says how many there will be if the change goes on falling as it has lately.
 */
export function roundForecaster(
  tolerance: number,
  limit = Infinity,
): (rounds: number, change: number) => number | undefined {
  // Two rounds back, since on some graphs the change falls only in every other.
  let [earlier, latest] = [Infinity, Infinity]
  let forecast: number | undefined
  return (rounds, change) => {
    const fall = earlier < Infinity ? Math.sqrt(change / earlier) : change / latest
    ;[earlier, latest] = [latest, change]
    if (fall > 0 && fall < 1) forecast = rounds + Math.log(tolerance / change) / Math.log(fall)
    if (forecast === undefined) return undefined
    const total = Math.max(rounds + 1, Math.ceil(Math.min(limit, forecast)))
    return total < Infinity ? total : undefined
  }
}

/** Median of a non-empty list, the way repeated timings are reported. */
export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

/** Returns a function that gives the seconds since this call. */
export function stopwatch(): () => number {
  const start = performance.now()
  return () => (performance.now() - start) / 1000
}
