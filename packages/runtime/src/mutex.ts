import { CancelledError } from './errors.js'

function ignore(): void {}

function unlessAborted(waited: Promise<unknown>, signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(new CancelledError(undefined, { cause: signal.reason }))
    if (signal.aborted) return abort()
    signal.addEventListener('abort', abort)
    waited.then(resolve).then(() => signal.removeEventListener('abort', abort))
  })
}

/** Lets overlapping calls run one after another, whether or not those before them fail. */
export class Mutex {
  private last: Promise<unknown> = Promise.resolve()

  /** An abort ends the wait at once, and the action is then left out. */
  run<T>(action: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    const before = this.last
    const turn = (signal ? unlessAborted(before, signal) : before).then(action)
    // The queue must not hold on to a result: it may be gigabytes of shared memory.
    this.last = turn.then(ignore, () => before)
    return turn
  }
}
