// The one line of a terminal that says how far a command is.

import type { Progress } from '@graphmill/runtime'
import { formatCount, printable, stopwatch, withTimeLeft } from '@graphmill/runtime/internal'
import type { SingleBar } from 'cli-progress'

/** A bar that came and went within this time would only flicker. */
const DELAY_MS = 250
const WIDTH = 24

export class ProgressBar {
  private latest: Progress | undefined
  private secondsInPhase = stopwatch()
  private readonly elapsed = stopwatch()

  private constructor(private readonly bar: SingleBar) {
    // A phase that began before this may say nothing more for a long time.
    setTimeout(() => this.draw(), DELAY_MS + 10).unref()
  }

  static async open(): Promise<ProgressBar> {
    const { SingleBar } = (await import('cli-progress')).default
    const format = (_options: unknown, _state: unknown, { line }: { line(): string }) => line()
    return new ProgressBar(
      new SingleBar({ stream: process.stderr, clearOnComplete: true, linewrap: true, format }),
    )
  }

  readonly show = withTimeLeft((progress) => {
    if (progress.phase !== this.latest?.phase) {
      this.clear()
      this.secondsInPhase = stopwatch()
    }
    this.latest = progress
    this.draw()
  })

  clear(): void {
    this.latest = undefined
    this.bar.stop()
  }

  private draw(): void {
    const { latest, bar } = this
    if (!latest || 1000 * this.elapsed() < DELAY_MS) return
    const line = () => describeProgress(latest, this.secondsInPhase())
    if (bar.isActive) bar.update({ line })
    else bar.start(1, 0, { line })
  }
}

/** `seconds` is how long the phase has taken so far. */
export function describeProgress(
  { phase, done, total, secondsLeft }: Progress,
  seconds: number,
): string {
  const name = printable(phase)
  if (total === undefined) {
    const percent = Math.floor(100 * (done % 1))
    const count = done === 0 ? '' : `: ${formatCount(Math.floor(done))} done`
    const part = percent === 0 ? '' : ` and ${percent}% of the next`
    return `${name}${count}${part}${seconds < 1 ? '' : `, for ${formatDuration(seconds)}`}`
  }
  const share = total > 0 ? Math.min(1, done / total) : 1
  // Enough decimals for the figure to move every few seconds.
  const decimals = Number(Number(secondsLeft) > 300) + Number(Number(secondsLeft) > 3000)
  const percent = (Math.floor(share * 10 ** (2 + decimals) + 1e-9) / 10 ** decimals).toFixed(
    decimals,
  )
  const bar = '█'.repeat(Math.round(WIDTH * share)).padEnd(WIDTH, '░')
  const left = secondsLeft === undefined ? '' : `, about ${formatDuration(secondsLeft)} left`
  return `${bar} ${percent.padStart(3)}% ${name}${left}`
}

function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`
  if (seconds < 90 * 60) return `${Math.round(seconds / 60)} min`
  if (seconds < 48 * 3600) return `${(seconds / 3600).toFixed(1)} h`
  return `${formatCount(Math.round(seconds / (24 * 3600)))} days`
}
