// The ranks of an MPI job. Rank 0 runs the caller's program, and the others carry out its instructions.

import { UsageError } from '@graphmill/runtime'
import { launcherOf, say, unpackError } from '@graphmill/runtime/internal'
import { prepareInstruction } from '../execute.js'
import type { Instruction, KeptSlices, Reply } from '../instructions.js'
import type { WorkerEnv } from '../slice/worker-env.js'
import { Network, PeerFailure } from '../transport/network.js'
import { type Mpi, startMpi } from './library.js'
import { MpiTransport } from './mpi-transport.js'

/** Without an instruction it releases a graph; without a graph too it ends the job. */
interface Command {
  graph?: number
  instruction?: Instruction
}

const SIGNAL_EXIT_CODES = 128
const TIDYING_MS = 500

type Watcher = Pick<WorkerEnv, 'tick'>
/** Runs the synchronous part of an instruction. */
type Host = <T>(work: () => T) => Promise<T>

/** A store's handle is good only in this process, and may hold shared memory. */
const withoutHandle = ({ source, ...rest }: Instruction): Instruction => ({
  ...rest,
  source: 'store' in source ? { ...source, store: { ...source.store, handle: undefined } } : source,
})

/** This process's place in an MPI job. */
export class MpiWorld {
  readonly rank: number
  readonly ranks: number
  /** Called before a rank that leaves in mid-job takes all others with it. */
  onAbort: (() => void) | undefined
  private readonly transport: MpiTransport
  /** By graph. */
  private readonly kept = new Map<number, KeptSlices>()
  /** From an instruction's start until all ranks agree on how it ended. */
  private isBusy = false
  private isClosed = false

  constructor(private readonly mpi: Mpi) {
    this.rank = mpi.mpiRank
    this.ranks = mpi.size
    this.transport = new MpiTransport(mpi)
    // A rank that left in silence would keep the others waiting.
    process.on('exit', (code) => this.close(code))
  }

  /** For all ranks but 0. Resolves when that one has closed. */
  async serve(): Promise<void> {
    if (this.rank === 0) throw new UsageError('Rank 0 gives the orders; only the others serve.')
    for (;;) {
      const { graph, instruction } = new Network(this.transport).broadcast<Command>()
      if (graph === undefined) break
      if (!instruction) this.forget(graph)
      // Rank 0 knows of a failure by now, and is the one to report it.
      else await this.execute(graph, instruction).catch((e) => this.isBusy && Promise.reject(e))
    }
    this.isClosed = true
    this.mpi.finalize()
  }

  /** For the engine, on rank 0. */
  give(graph: number, instruction: Instruction, watcher: Watcher, host: Host): Promise<Reply> {
    this.tell({ graph, instruction: withoutHandle(instruction) })
    return this.execute(graph, instruction, watcher, host)
  }

  /** For the engine, on rank 0. */
  release(graph: number): void {
    if (this.isClosed || this.isBusy) return
    this.tell({ graph })
    this.forget(graph)
  }

  /** On rank 0, ends the job. It also happens when the process exits. */
  close(exitCode = 1): void {
    if (this.isClosed) return
    const isSignalled = exitCode > SIGNAL_EXIT_CODES
    // The launcher kills all ranks as soon as one has ended, and it is rank 0 that has files to remove.
    if (isSignalled && this.rank > 0)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, TIDYING_MS)
    const isOrderly = this.rank === 0 && !this.isBusy && !isSignalled
    if (isOrderly) this.tell({})
    this.isClosed = true
    if (isOrderly) this.mpi.finalize()
    else {
      this.onAbort?.()
      this.mpi.abort(exitCode || 1)
    }
  }

  private tell(command: Command): void {
    if (this.rank !== 0)
      throw new UsageError(`Rank ${this.rank} must call serve(), and leave the jobs to rank 0.`)
    if (this.isClosed || this.isBusy)
      throw new UsageError('The MPI job is over, or busy with another graph.')
    new Network(this.transport).broadcast(command)
  }

  private forget(graph: number): void {
    this.kept.delete(graph)
    this.transport.shrink()
  }

  private async execute(
    graph: number,
    instruction: Instruction,
    { tick }: Watcher = { tick() {} },
    host: Host = async (work) => work(),
  ): Promise<Reply> {
    const network = new Network(this.transport)
    const kept = this.kept.get(graph) ?? {}
    this.kept.set(graph, kept)
    this.isBusy = true
    const prepared = await prepareInstruction(instruction).catch((error) => () => {
      throw error
    })
    // A host may break out of this without its catch, which leaves the instruction open.
    return host(() => {
      try {
        const reply = prepared(network, kept, tick)
        // So that a failure in the last step, too, has an exchange to be told in.
        network.sum(0)
        this.isBusy = false
        return reply
      } catch (error) {
        if (!(error instanceof PeerFailure)) network.fail(error)
        this.isBusy = false
        if (!(error instanceof PeerFailure)) throw error
        const { worker, error: packed } = error
        throw unpackError({ ...packed, message: say`On rank ${worker}: ${packed.message}` })
      }
    })
  }
}

let world: Promise<MpiWorld> | undefined
let joined: MpiWorld | undefined

/** Joins the job that launched this process, once. On rank 0, use the engine; on the others, `serve`. */
export function joinMpi(): Promise<MpiWorld> {
  world ??= startMpi(launcherOf(process.env), process.env.GRAPHMILL_MPI_LIBRARY).then((mpi) => {
    joined = new MpiWorld(mpi)
    return joined
  })
  return world
}

export function joinedWorld(): MpiWorld {
  if (joined) return joined
  throw new UsageError("Await joinMpi() before using the transport 'mpi'.")
}
