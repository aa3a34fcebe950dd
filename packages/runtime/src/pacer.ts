import { setImmediate } from 'node:timers/promises'
import { throwIfAborted } from './errors.js'
import type { RunControl } from './progress.js'

const [STEPS_PER_LOOK, PAUSE_INTERVAL_MS] = [32, 20]

/** Lets a loop on the calling thread give way to the event loop: `if (pacer.isDue()) await pacer.pause(…)`. */
export class Pacer {
  private steps = 0
  private dueMs = performance.now() + PAUSE_INTERVAL_MS

  constructor(private readonly control: RunControl) {}

  isDue(): boolean {
    return ++this.steps % STEPS_PER_LOOK === 0 && performance.now() >= this.dueMs
  }

  async pause(phase: string, done: number, total: number): Promise<void> {
    this.control.onProgress?.({ phase, done, total })
    await setImmediate()
    throwIfAborted(this.control.signal)
    this.dueMs = performance.now() + PAUSE_INTERVAL_MS
  }
}
