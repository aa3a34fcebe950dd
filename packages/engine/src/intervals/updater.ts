// Runs an update program as sweeps.

import { type Arena, ProgramError, quoted } from '@graphmill/runtime'
import type { Summary } from '../engine.js'
import { checkNumber, checkSummary } from '../programs/checks.js'
import type { AnyUpdateProgram, UpdateRun } from '../programs/update-program.js'
import type { UpdateTraits } from '../programs/update-shape.js'
import type { Cursor, Frame } from './frame.js'
import { Sums, takeZeroed } from './run-state.js'
import { Schedule } from './schedule.js'
import type { EdgeNeeds, IntervalProgram, Sweep, SweepContext, Task, Workload } from './sweep.js'
import { UpdateFields } from './update-fields.js'
import { EdgeCursor, edgesView, vertexView } from './update-vertex.js'

export const updateNeeds = ({ usesWeights }: Pick<UpdateTraits, 'usesWeights'>): EdgeNeeds => ({
  wholeEdges: true,
  inNeighbours: true,
  weights: usesWeights,
  innerEdges: true,
})

export class Updater implements IntervalProgram {
  readonly needs: EdgeNeeds
  readonly sides = { in: true, out: true }
  readonly fields: UpdateFields
  private readonly cursor = { frame: undefined, index: 0 } as unknown as Cursor
  private readonly inEdges: EdgeCursor
  private readonly outEdges = new EdgeCursor(true)
  private readonly vertex: Parameters<AnyUpdateProgram['update']>[0]
  private readonly run: UpdateRun & { iteration: number; totals: Record<string, number> }
  private readonly schedule: Schedule
  private readonly sums: Sums
  /** The aggregates of the chunk at hand; undefined outside `update`. */
  private terms: Float64Array | undefined
  private wantsStop = false

  /** Collective. */
  constructor(
    private readonly context: SweepContext,
    private readonly program: AnyUpdateProgram,
  ) {
    const { aggregates = [], shared = {}, weights = true } = program
    this.needs = updateNeeds({ usesWeights: weights })
    this.fields = new UpdateFields(context, program)
    this.inEdges = new EdgeCursor(context.io.layout.handle.name === 'psw')
    const viewOf = (edges: EdgeCursor) =>
      edgesView(edges, !weights, this.fields.accessThrough(edges))
    this.vertex = vertexView(
      this.cursor,
      context.source,
      { in: viewOf(this.inEdges), out: viewOf(this.outEdges) },
      this.fields.vertexFields.map(({ name, binding }) => [name, binding]),
    ) as Updater['vertex']
    this.schedule = new Schedule(context, program.selective === true)
    this.sums = new Sums(aggregates)
    this.run = {
      iteration: 0,
      totals: Object.fromEntries(aggregates.map((name) => [name, 0])),
      shared: Object.fromEntries(
        Object.entries(shared).map(([name, [Type, length]]) => [
          name,
          takeZeroed(context, Type, length),
        ]),
      ),
      add: (name, term) => {
        const index = aggregates.indexOf(name)
        if (index < 0 || !this.terms)
          throw new ProgramError(
            `${quoted(String(name))} must be among the aggregates, and only update can add to it.`,
          )
        this.terms[index] += checkNumber(term)
      },
      schedule: (vertex) => this.schedule.add(vertex),
      scheduleAll: () => this.schedule.addAll(),
      stop: () => {
        this.wantsStop = true
      },
    }
    context.thread.barrier()
  }

  /** Collective. Returns the number of iterations. */
  runToEnd(sweep: Sweep): number {
    const { context, program, run } = this
    const { thread } = context
    for (
      let goesOn = true;
      goesOn && run.iteration < (program.iterations ?? Infinity);
      run.iteration++
    ) {
      thread.progress(context.phase, run.iteration, program.iterations)
      this.onLeader(program.beforeIteration && (() => program.beforeIteration?.(run)))
      sweep(context, this)
      this.sums.moveInto(run.totals)
      this.onLeader(program.afterIteration && (() => program.afterIteration?.(run)))
      goesOn = thread.max(Number(this.wantsStop)) === 0 && this.schedule.advance()
    }
    return run.iteration
  }

  summarise(): Summary {
    const { summary = () => ({ ...this.run.totals }) } = this.program
    return checkSummary(summary(this.run))
  }

  isDue(interval: number): boolean {
    const { firstVertices } = this.context.shards
    return this.schedule.hasAny(firstVertices[interval], firstVertices[interval + 1])
  }

  open(frame: Frame, arena: Arena): Workload {
    const { program, run, sums } = this
    const rows = sums.takeRows(frame, arena)
    const isDeterministic = frame.sharesInnerEdges && !program.parallel
    const isCritical = arena.take(Uint8Array, frame.vertices)
    const fields = this.fields.open(frame, arena)
    const interval = {
      index: frame.interval,
      first: frame.first,
      end: frame.first + frame.vertices,
    }
    const width = rows.length / (frame.chunks + 1)
    const updateAll = (from: number, to: number, row: number, critical: number) => {
      this.terms = new Float64Array(width)
      this.update(from, to, isCritical, critical)
      rows.set(this.terms, row * width)
      this.terms = undefined
    }

    return {
      ...fields,
      loadVertices() {
        fields.loadVertices()
        isCritical.fill(0)
      },
      compute: (runStage) => {
        fields.bind()
        this.cursor.frame = frame
        this.inEdges.side = frame.in
        this.outEdges.side = frame.out
        if (isDeterministic) runStage(markCritical(frame, isCritical))
        this.onLeader(program.beforeInterval && (() => program.beforeInterval?.(run, interval)))
        // Critical vertices go in order on one thread. The rest share no edge with any vertex here.
        const inOrder: Task = () =>
          updateAll(0, isDeterministic ? frame.vertices : 0, frame.chunks, 1)
        runStage([inOrder, ...frame.eachChunk((from, to, chunk) => updateAll(from, to, chunk, 0))])
        sums.addRows(rows, frame.chunks + 1)
        this.onLeader(program.afterInterval && (() => program.afterInterval?.(run, interval)))
      },
    }
  }

  runInPieces(): never {
    throw new RangeError('The plan for an update program leaves room for its heaviest vertex')
  }

  private update(from: number, to: number, isCritical: Uint8Array, critical: number): void {
    const { cursor, inEdges, outEdges, program, vertex, run, schedule } = this
    const { first } = cursor.frame
    for (let index = from; index < to; index++) {
      if ((index & 0xfff) === 0) this.context.thread.throwIfStopped()
      if (isCritical[index] !== critical || !schedule.has(first + index)) continue
      cursor.index = index
      inEdges.moveTo(index)
      outEdges.moveTo(index)
      program.update(vertex, run)
    }
  }

  /** Collective. */
  private onLeader(hook: Task | undefined): void {
    if (!hook) return
    if (this.context.thread.isLeader) hook()
    this.context.thread.barrier()
  }
}

/** A vertex is critical if it shares an edge with another of its interval. */
function markCritical(frame: Frame, isCritical: Uint8Array): Task[] {
  const { first } = frame
  const [sources, targets] = [frame.in.neighbours, frame.out.neighbours]
  return frame.in.spans
    .filter((span) => span.from === frame.interval)
    .map(({ slot, count }) => () => {
      for (let at = slot; at < slot + count; at++) {
        if (sources[at] !== targets[at])
          isCritical[sources[at] - first] = isCritical[targets[at] - first] = 1
      }
    })
}
