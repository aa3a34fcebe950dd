export type Release = () => Promise<void>

/** Something that is freed when the last of its holders releases it. */
export class RefCounted {
  private holders = 0

  constructor(private readonly free: () => Promise<void>) {}

  /** What it returns may be called more than once. */
  hold(): Release {
    this.holders++
    let done: Promise<void> | undefined
    return () => {
      done ??= --this.holders === 0 ? this.free() : Promise.resolve()
      return done
    }
  }
}
