// The words through which the threads of one run meet, share work and learn that they must stop.

import { ProgramError } from './errors.js'
import { Spinner } from './spinner.js'

// Words that different threads hammer sit on different 64-byte cache lines.
const ARRIVED = 0
const GENERATION = 16
const STOPPED = 17
const FINISHED = 18
const SLEEPERS = 32
const NEXT_CLAIM = 48
const WORDS = 64

/** A stop or a finish can slip in just before a thread sleeps; this bounds the delay. */
const SLEEP_MS = 50

/** What it has learnt of the machine holds from one run to the next. */
const spinner = new Spinner()

/** Unwinds a thread whose run has failed or been cancelled elsewhere. */
export class RunStopped extends Error {}

export class Barrier {
  constructor(
    readonly threads: number,
    readonly words: Int32Array = new Int32Array(new SharedArrayBuffer(WORDS * 4)),
  ) {}

  /** Returns once every thread has called it. Publishes all writes made before. */
  wait(): void {
    const { words } = this
    this.throwIfStopped()
    const generation = Atomics.load(words, GENERATION)
    if (Atomics.add(words, ARRIVED, 1) === this.threads - 1) {
      words[ARRIVED] = 0
      words[NEXT_CLAIM] = 0
      Atomics.add(words, GENERATION, 1)
      if (Atomics.load(words, SLEEPERS) > 0) Atomics.notify(words, GENERATION)
      return
    }
    if (!spinner.seesChange(words, GENERATION, generation)) this.sleep(generation)
  }

  private sleep(generation: number): void {
    const { words } = this
    Atomics.add(words, SLEEPERS, 1)
    for (;;) {
      // Read first: a thread that finishes after this barrier has already moved the generation.
      const someoneLeft = Atomics.load(words, FINISHED) > 0
      if (Atomics.load(words, GENERATION) !== generation) break
      this.throwIfStopped()
      if (someoneLeft) {
        throw new ProgramError(
          'One thread returned while another still waited for it. Every thread must make the same collective calls in the same order.',
        )
      }
      Atomics.wait(words, GENERATION, generation, SLEEP_MS)
    }
    Atomics.sub(words, SLEEPERS, 1)
  }

  /** Hands out 0, 1, 2, ... to whoever asks first; each barrier starts it over. */
  claim(): number {
    this.throwIfStopped()
    return Atomics.add(this.words, NEXT_CLAIM, 1)
  }

  finish(): void {
    this.raise(FINISHED)
  }

  stop(): void {
    this.raise(STOPPED)
  }

  throwIfStopped(): void {
    if (Atomics.load(this.words, STOPPED) !== 0) throw new RunStopped()
  }

  private raise(flag: number): void {
    Atomics.store(this.words, flag, 1)
    Atomics.notify(this.words, GENERATION)
  }
}
