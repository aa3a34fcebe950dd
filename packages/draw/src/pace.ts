// Drawing runs on the calling thread, which must report, notice a signal and keep its garbage low.

import type { RunControl } from '@graphmill/runtime'
import { limitGarbage, Pacer } from '@graphmill/runtime/internal'

const LOOK_EVERY_STEPS = 2 ** 13
const PAUSE_INTERVAL_MS = 20

/** For loops whose turns differ greatly in length: `if (pace.isDue(steps)) await pace.pause(…)`. */
export class Pace {
  private readonly pacer: Pacer
  private steps = 0
  private dueMs = 0

  constructor(control: RunControl) {
    this.pacer = new Pacer(control)
  }

  isDue(steps: number): boolean {
    this.steps += steps
    if (this.steps < LOOK_EVERY_STEPS) return false
    this.steps = 0
    limitGarbage()
    return performance.now() >= this.dueMs
  }

  async pause(phase: string, done: number, total: number): Promise<void> {
    await this.pacer.pause(phase, done, total)
    this.dueMs = performance.now() + PAUSE_INTERVAL_MS
  }

  /** Visits the numbers below `count`. A visit returns its steps, if it has taken many. */
  async each(phase: string, count: number, visit: (index: number) => unknown): Promise<void> {
    for (let index = 0; index < count; index++) {
      const steps = visit(index)
      if (this.isDue(typeof steps === 'number' ? steps + 1 : 1))
        await this.pause(phase, index, count)
    }
  }
}
