// Runs an update program as sweeps.

import type { UpdateRun } from '@graphmill/engine'
import {
  type AnyUpdateProgram,
  checkNumber,
  checkResult,
  checkSummary,
  presentationOf,
  type UpdateTraits,
} from '@graphmill/engine/internal'
import { Checkpoints, restoreTotals, totalsOf } from '@graphmill/engine/internal/checkpoints'
import { ProgramError } from '@graphmill/runtime'
import { type Arena, File, MIB, quoted } from '@graphmill/runtime/internal'
import type { DiskRequest } from '../disk/disk-task.js'
import { type Finished, writeInIdOrder } from '../disk/results.js'
import type { VertexCursor } from '../disk/vertex-cursor.js'
import type { SweepContext, Task } from '../sweep/context.js'
import { Sums, takeZeroed } from '../sweep/run-state.js'
import type { Subgraph, VertexRange } from '../sweep/subgraph.js'
import type { Demand, EdgeNeeds, IntervalProgram, Sweep, Workload } from '../sweep/sweep.js'
import { LIST_BLOCK_BYTES } from './list-columns.js'
import { Schedule, scheduleBytes } from './schedule.js'
import type { Topology } from './topology.js'
import { type LoadedFields, UpdateFields } from './update-fields.js'
import { EdgeCursor, edgesView, vertexView } from './update-vertex.js'

const LIST_SLACK_BYTES = 2 * MIB

export const updateDemand = (traits: UpdateTraits, vertices: number, copies: number): Demand => ({
  needs: { weights: traits.usesWeights },
  unit: 'edge',
  edgeBytes: traits.edgeBytes,
  // One more byte lets an engine flag the vertices that go in order.
  vertexBytes: traits.vertexBytes + 1,
  subgraphBytes: traits.listFields * LIST_SLACK_BYTES + traits.arrays * 8192,
  blockBytes: copies * (4 * traits.compressedFields + LIST_BLOCK_BYTES * traits.listFields),
  runBytes: traits.sharedBytes + (traits.isSelective ? scheduleBytes(vertices) : 0),
  storedEdgeBytes: copies * traits.edgeBytes,
})

export interface UpdateOutcome {
  changes: unknown
  /** Of the updated vertices' edges, the share at those that had to go in order. */
  updates: { criticalShare: number }
}

export class Updater implements IntervalProgram {
  readonly needs: EdgeNeeds
  readonly isOrdered: boolean
  readonly fields: UpdateFields
  private readonly cursor = { index: 0, unread: 0 } as VertexCursor
  private readonly inEdges: EdgeCursor
  private readonly outEdges = new EdgeCursor()
  private readonly vertex: Parameters<AnyUpdateProgram['update']>[0]
  private readonly run: UpdateRun & { iteration: number; totals: Record<string, number> }
  readonly schedule: Schedule
  private readonly topology: Topology | undefined
  private readonly sums: Sums
  /** The aggregates of the chunk at hand; undefined outside `update`. */
  private terms: Float64Array | undefined
  private wantsStop = false
  /** Whether any thread has asked for an in-neighbour, and for an out-neighbour. */
  private readonly asked: Uint8Array
  /** Of the vertices that this thread has updated in parallel, and in order. */
  private readonly updatedEdges = new Float64Array(2)

  /** Collective. The columns are reserved before `makeTopology`, which may so append to their file. */
  constructor(
    readonly context: SweepContext,
    readonly program: AnyUpdateProgram,
    inEdgeRefusal?: string,
    makeTopology?: (updater: Updater) => Topology,
  ) {
    const { aggregates = [], shared = {}, weights = true } = program
    this.needs = { inNeighbours: false, outNeighbours: false, weights }
    this.asked = context.thread.allocate(Uint8Array, 2)
    this.isOrdered = !program.parallel
    this.fields = new UpdateFields(context, program)
    this.inEdges = new EdgeCursor(inEdgeRefusal)
    const viewOf = (edges: EdgeCursor) =>
      edgesView(edges, !weights, this.fields.accessThrough(edges))
    this.vertex = vertexView(
      this.cursor,
      context.sources,
      { in: viewOf(this.inEdges), out: viewOf(this.outEdges) },
      this.fields.vertexFields.map(({ name, binding }) => [name, binding]),
    ) as Updater['vertex']
    this.schedule = new Schedule(context, program.selective === true)
    this.sums = new Sums(aggregates)
    const topology = program.evolving ? makeTopology?.(this) : undefined
    this.topology = topology
    const request = (source: number, target: number, weight: number | undefined) => {
      if (!topology)
        throw new ProgramError('to add or remove edges, a program needs evolving: true.')
      for (const vertex of [source, target])
        if (vertex >>> 0 !== vertex || vertex >= topology.vertices)
          throw new ProgramError(`${vertex} is not the number of a vertex.`)
      topology.request(source, target, weight)
    }
    this.run = {
      iteration: 0,
      get vertices() {
        return (topology ?? context.graph).vertices
      },
      get edges() {
        return (topology ?? context.graph).edges
      },
      addEdge: (source, target, weight) =>
        request(source, target, weight === undefined ? weight : checkNumber(weight)),
      removeEdge: (source, target) => request(source, target, Number.NaN),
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

  /** Collective. */
  runToEnd(sweep: Sweep, { job, result }: DiskRequest): Finished & UpdateOutcome {
    const { context, program, run, topology } = this
    const { iterations = Infinity } = program
    const checkpoints = context.checkpoints && new Checkpoints(context.checkpoints)
    const resumption = checkpoints && this.resume(checkpoints)
    while (run.iteration < iterations) {
      context.thread.progress(job.algorithm, run.iteration, program.iterations)
      this.onLeader(program.beforeIteration && (() => program.beforeIteration?.(run)))
      if (topology) topology.sweep()
      else sweep(context, this)
      this.sums.moveInto(run.totals)
      this.onLeader(program.afterIteration && (() => program.afterIteration?.(run)))
      topology?.merge()
      if (++run.iteration === iterations || !this.advance()) break
      if (checkpoints?.isDue(run.iteration)) this.save(checkpoints)
    }
    return { ...this.finish(new File(result.path, result.descriptor)), ...resumption }
  }

  isDue(interval: number): boolean {
    const { firstVertices } = this.context.shards
    return this.schedule.hasAny(firstVertices[interval], firstVertices[interval + 1])
  }

  narrow(subgraph: Subgraph, arena: Arena): void {
    const ranges = this.schedule.dueRanges(subgraph)
    if (ranges) subgraph.narrow(ranges, (index) => this.schedule.has(subgraph.first + index), arena)
  }

  open(subgraph: Subgraph, arena: Arena): Workload & LoadedFields {
    const { program, run, sums } = this
    const rows = sums.takeRows(subgraph, arena)
    const fields = this.fields.open(subgraph, arena)
    const interval = {
      index: subgraph.interval,
      first: subgraph.first,
      end: subgraph.first + subgraph.vertices,
    }
    const width = rows.length / (subgraph.chunks + 1)
    const updateAll = (ranges: VertexRange[], row: number, inOrder?: Uint8Array, flag = 0) => {
      this.terms = new Float64Array(width)
      for (const [from, to] of ranges) this.update(from, to, inOrder, flag)
      rows.set(this.terms, row * width)
      this.terms = undefined
      if (this.inEdges.hasAskedForNeighbours) this.asked[0] = 1
      if (this.outEdges.hasAskedForNeighbours) this.asked[1] = 1
    }

    return {
      ...fields,
      compute: (runStage, inOrder) => {
        fields.bind()
        subgraph.attach(this.cursor)
        this.inEdges.side = subgraph.in
        this.outEdges.side = subgraph.out
        this.onLeader(program.beforeInterval && (() => program.beforeInterval?.(run, interval)))
        runStage([
          () => updateAll(inOrder ? subgraph.ranges : [], subgraph.chunks, inOrder, 1),
          ...subgraph.eachChunk((from, to, chunk) => updateAll([[from, to]], chunk, inOrder)),
        ])
        sums.addRows(rows, subgraph.chunks + 1)
        this.needs.inNeighbours = this.asked[0] === 1
        this.needs.outNeighbours = this.asked[1] === 1
        this.onLeader(program.afterInterval && (() => program.afterInterval?.(run, interval)))
      },
    }
  }

  runInPieces(): never {
    throw new RangeError('The plan for an update program leaves room for its heaviest vertex')
  }

  /** Collective. Writes a column for each of the vertices' fields, and then what has changed. */
  private finish(file: File): Finished & UpdateOutcome {
    const { context, program, run, topology } = this
    const { vertices } = run
    const { kind, top } = presentationOf(program)
    const checked = (value: number) => checkResult(value, kind, vertices)
    const columns = this.fields.vertexFields.map(({ name, column }, index) => {
      const source = column.asSource(vertices)
      writeInIdOrder(context, source, { file, index }, index === 0 ? checked : undefined)
      const isReal = column.Type === Float64Array || column.Type === Float32Array
      const byType = isReal ? ('real' as const) : ('integer' as const)
      return index === 0 ? { name: 'value', kind: kind ?? byType } : { name, kind: byType }
    })
    const { summary: summarise = () => ({ ...run.totals }) } = program
    const summary = context.thread.broadcast(() => checkSummary(summarise(run)))
    const changes = topology?.finish(file, 8 * columns.length * vertices)
    context.thread.sumEach(this.updatedEdges)
    const [parallel, critical] = this.updatedEdges
    const updates = { criticalShare: critical / Math.max(1, parallel + critical) }
    return { columns, iterations: run.iteration, summary, top, changes, updates }
  }

  /** Collective. Whether there is another iteration. A stream wakes a program that would have ended. */
  private advance(): boolean {
    for (;;) {
      const stops = this.context.thread.max(Number(this.wantsStop)) === 1
      this.wantsStop = false
      if (!stops && this.schedule.advance()) return true
      if (!this.topology?.awaitStream()) return false
    }
  }

  /** Collective. */
  private save(checkpoints: Checkpoints): void {
    const { thread, io, runArrays } = this.context
    checkpoints.saveOnLeader(thread, this.run.iteration, (writer) => {
      writer.json([this.schedule.state, this.topology?.state])
      for (const array of [totalsOf(this.run.totals), ...runArrays]) writer.array(array)
      io.saveValues(writer)
    })
  }

  /** Collective. */
  private resume(checkpoints: Checkpoints) {
    const { run, schedule } = this
    const { thread, io, runArrays } = this.context
    let states: [Schedule['state'], unknown] | undefined
    const resumption = checkpoints.resumeOnLeader(thread, (reader) => {
      states = reader.json()
      restoreTotals(run.totals, reader)
      for (const array of runArrays) reader.into(() => array)
      io.restoreValues(reader)
    })
    const saved = thread.broadcast(() => states && { states, totals: run.totals })
    if (!saved) return resumption
    run.iteration = resumption.resumedFrom
    Object.assign(run.totals, saved.totals)
    schedule.state = saved.states[0]
    this.topology?.restore(saved.states[1])
    return resumption
  }

  private update(from: number, to: number, inOrder: Uint8Array | undefined, flag: number): void {
    const { cursor, inEdges, outEdges, program, vertex, run, schedule } = this
    const { first } = cursor
    for (let index = from; index < to; index++) {
      if ((index & 0xfff) === 0) this.context.thread.throwIfStopped()
      if ((inOrder !== undefined && inOrder[index] !== flag) || !schedule.has(first + index))
        continue
      cursor.index = index
      inEdges.moveTo(index)
      outEdges.moveTo(index)
      this.updatedEdges[flag] += inEdges.count + outEdges.count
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
