import { type RunControl, UsageError } from '@graphmill/runtime'
import { Mutex, ScratchFolder } from '@graphmill/runtime/internal'
import type { Engine, Job, PreparedGraph, Result } from './engine.js'

export function requireSupport(engine: Pick<Engine, 'name' | 'supports'>, job: Job): void {
  if (!engine.supports(job))
    throw new UsageError(`The ${engine.name} engine cannot run ${job.algorithm}.`)
}

/** A built-in's portable program has no other way to give its scores than as a column. */
function withScoresApart(result: Result): Result {
  const scores = result.columns.find(({ name }) => name === 'score')
  return scores
    ? { ...result, scores, columns: result.columns.filter((each) => each !== scores) }
    : result
}

/** What every engine's prepared graph does alike: calls take turns, and none follows the release. */
export abstract class PreparedBase implements PreparedGraph {
  private readonly mutex = new Mutex()
  private isReleased = false
  private scratch: ScratchFolder | undefined

  constructor(
    private readonly engine: Pick<Engine, 'name' | 'supports'>,
    private readonly scratchParent?: string,
  ) {}

  protected abstract runNow(job: Job, control: RunControl): Promise<Result>
  protected abstract releaseNow(): Promise<void>

  run(job: Job, control: RunControl = {}): Promise<Result> {
    return this.mutex.run(async () => {
      if (this.isReleased) throw new UsageError('This graph has been released.')
      requireSupport(this.engine, job)
      const result = await this.runNow(job, control)
      return job.program === undefined ? withScoresApart(result) : result
    })
  }

  release(): Promise<void> {
    return this.mutex.run(async () => {
      if (this.isReleased) return
      this.isReleased = true
      await this.releaseNow()
    })
  }

  /** A folder that is made on demand, so it can be removed whenever nothing in it is worth keeping. */
  protected scratchPath(): string {
    this.scratch ??= new ScratchFolder(this.scratchParent)
    return this.scratch.path
  }

  protected removeScratch(): void {
    this.scratch?.remove()
    this.scratch = undefined
  }
}
