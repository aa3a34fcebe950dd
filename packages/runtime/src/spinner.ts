/** About 100 µs: longer than a wake-up costs, so balanced steps never reach the kernel. */
const LONG_SPINS = 20_000
const SHORT_SPINS = 50
/** At worst, one wait in so many finds out whether spinning pays again. */
const MOST_SKIPPED = 128
/** Spinning pays only if most spins succeed, so one success undoes a fraction of a failure. */
const [GROWTH, DECAY] = [2, 0.8]

/**
 * Decides how long one thread spins before it sleeps. Where other programs share the cores, the
 * awaited thread is often not running, and spinning only keeps it off a core. So each spin that
 * fails makes the thread skip more of the next ones.
 */
export class Spinner {
  private backOff = 0
  private toSkip = 0

  /** Whether the word changed from this value while the thread spun. */
  seesChange(words: Int32Array, index: number, value: number): boolean {
    const isLong = this.toSkip < 1
    if (!isLong) this.toSkip--
    for (let spin = isLong ? LONG_SPINS : SHORT_SPINS; spin > 0; spin--) {
      if (Atomics.load(words, index) === value) continue
      if (isLong) this.backOff *= DECAY
      return true
    }
    if (isLong) {
      this.backOff = Math.min(MOST_SKIPPED, GROWTH * this.backOff + 0.25)
      this.toSkip = this.backOff
    }
    return false
  }
}
