import type { RunContext, Sizes } from './context.js'

/** Where each cell of a layout starts, and the last one ends. */
export class Cells {
  static bytesFor({ geometry }: Sizes): number {
    return 16 * (geometry.cells + 1)
  }

  readonly firstMirrors: Float64Array
  readonly firstEdges: Float64Array

  /** Collective. */
  constructor(private readonly context: RunContext) {
    const { workspace, geometry } = context
    this.firstMirrors = workspace.take(Float64Array, geometry.cells + 1)
    this.firstEdges = workspace.take(Float64Array, geometry.cells + 1)
    this.load()
  }

  /** Collective. */
  load(): void {
    const { thread, io } = this.context
    if (thread.isLeader) {
      io.readColumn('firstMirrors', this.firstMirrors, 0)
      io.readColumn('firstEdges', this.firstEdges, 0)
    }
    thread.barrier()
  }
}
