function ignore(): void {}

/** Lets overlapping calls run one after another, whether or not those before them fail. */
export class Mutex {
  private last: Promise<unknown> = Promise.resolve()

  run<T>(action: () => Promise<T>): Promise<T> {
    const turn = this.last.then(action)
    // The queue must not hold on to a result: it may be gigabytes of shared memory.
    this.last = turn.then(ignore, ignore)
    return turn
  }
}
