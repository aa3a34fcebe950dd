// A portable program's passes as V-Part makes them. The partitions take their turns: a route brings
// the mail of one, its vertices apply it a block at a time, and the route takes what they send.

import {
  type Carrier,
  type Channel,
  hasFlagsAfter,
  isAmongSources,
  lazily,
  type Pass,
  sourceRanks,
  Totals,
  VertexSide,
} from '@graphmill/engine/internal'
import {
  CursorVertex,
  type DiskRequest,
  graphFor,
  orientationOf,
  type PassReport,
  type VertexFile,
} from '@graphmill/out-of-core/internal'
import { type Block, Geometry, type Shape } from './layout/shape.js'
import { PullRoute } from './pull-route.js'
import { PushRoute } from './push-route.js'
import type { RunContext } from './run/context.js'
import { layoutViewOf, type Route } from './run/route.js'
import { VertexBlock } from './run/vertex-block.js'
import type { UpdateMethod } from './updates/updates.js'

export class PartitionRounds implements Carrier {
  readonly sendsAhead = true
  private readonly block: VertexBlock
  private readonly side: VertexSide
  private readonly totals: Totals
  /** By block, as is the next. Whoever updates a block writes its row. */
  private readonly rows: Float64Array
  private readonly hasFlags: Uint8Array
  private readonly routeOf: (channel: Channel) => Route
  private route: Route | undefined

  /** Collective. `shapes` are those of the layouts, which number the vertices alike. */
  constructor(
    private readonly context: RunContext,
    request: DiskRequest,
    private readonly shapes: Shape[],
    private readonly vertexFile: VertexFile,
    Method: UpdateMethod,
    private readonly report: PassReport,
  ) {
    const { thread, rules, geometry, io, workspace } = context
    const block = new VertexBlock(context)
    this.block = block
    const vertex = new CursorVertex(block, this.numbersOf(sourceRanks(request.job)))
    const side = new VertexSide(rules, block, vertex, graphFor(request, geometry.vertices))
    this.side = side
    this.totals = new Totals(rules)
    this.rows = workspace.take(Float64Array, geometry.blocks * this.totals.row.length)
    this.hasFlags = new Uint8Array(geometry.blocks)
    const { reservedBytes } = io.scratch
    this.routeOf = lazily((channel) => {
      io.scratch.reservedBytes = reservedBytes
      const own = {
        ...context,
        channel,
        geometry: new Geometry(shapes[this.layoutOf(channel)]),
        hasWeights: channel.usesWeights && geometry.shape.graph.weights !== undefined,
        workspace: workspace.borrow(),
      }
      return channel.tally
        ? new PullRoute(own, block, side)
        : new PushRoute(own, block, side, Method)
    })
    thread.barrier()
  }

  run(pass: Pass): Float64Array {
    const { thread, geometry } = this.context
    const { totals, hasFlags } = this
    const channel = pass.hears ?? pass.sends
    const route = channel && this.enter(channel)
    totals.clear()
    for (let partition = 0; partition < geometry.partitions; partition++) {
      const report = (share: number) => this.report(pass, (partition + share) / geometry.partitions)
      const isHeard = pass.hears !== undefined && route?.hear(partition, report) === true
      const due: { place: Block; index: number; hasMail: boolean }[] = []
      for (let index = 0; index < geometry.blocksPerPartition; index++) {
        const hasMail = isHeard && route.hasMail(index)
        const id = partition * geometry.blocksPerPartition + index
        if (!hasMail && !pass.visitsAll && !(pass.readsFlags && hasFlags[id] === 1)) continue
        const place = geometry.block(partition, index)
        if (place.count > 0) due.push({ place, index, hasMail })
      }
      if (due.length === 0 && !isHeard) continue
      thread.forEachChunk(due.length, (chunk) => {
        const { place, index, hasMail } = due[chunk]
        // Messages that are tallied are read only now.
        if (pass.hears?.tally) report(chunk / due.length)
        this.update(pass, place, hasMail ? route?.mailOf(index, place) : undefined)
      })
      for (const { place } of due) {
        const count = totals.addRow(this.rows, place.id)
        hasFlags[place.id] = Number(hasFlagsAfter(pass, hasFlags[place.id] === 1, count))
      }
    }
    if (pass.sends) route?.post()
    thread.barrier()
    return totals.row
  }

  isQuiet(): boolean {
    return this.route?.isQuiet() ?? true
  }

  private layoutOf(channel: Channel): number {
    const orientation = orientationOf(layoutViewOf(channel), this.shapes[0].graph)
    return this.shapes.findIndex((shape) => shape.orientation === orientation)
  }

  /** Collective. */
  private enter(channel: Channel): Route {
    const { io } = this.context
    io.layout = io.layouts[this.layoutOf(channel)]
    const route = this.routeOf(channel)
    if (route !== this.route) {
      // Its constructor may still be reading what it is about to load again.
      this.context.thread.barrier()
      route.enter()
    }
    this.route = route
    this.block.empty = channel.empty
    return route
  }

  private update(pass: Pass, place: Block, mail: Float64Array | undefined): void {
    const { block, vertexFile } = this
    const vertices = block.moveTo(place)
    vertexFile.load(pass, vertices, place.first)
    if (mail) block.mail = mail
    const row = this.side.visit(pass, 0, place.count, mail !== undefined)
    this.rows.set(row, place.id * row.length)
    vertexFile.save(pass, vertices, place.first, row[0] > 0)
    if (pass.sends && (pass.isEveryoneActive || pass.readsFlags || row[0] > 0))
      this.route?.send(pass, place)
  }

  /** Collective. In the layout's order, ascending. */
  private numbersOf(sources: Uint32Array): Uint32Array {
    if (sources.length === 0) return sources
    const { thread, geometry, io } = this.context
    const { ranks } = this.block
    const numbers = thread.allocate(Uint32Array, sources.length)
    const found = thread.allocate(Uint32Array, 1)
    thread.forEachRange(geometry.vertices, ranks.length, (first, end) => {
      const piece = ranks.subarray(0, end - first)
      io.readColumn('ranks', piece, first)
      for (let i = 0; i < piece.length; i++)
        if (isAmongSources(sources, piece[i])) numbers[Atomics.add(found, 0, 1)] = first + i
    })
    thread.barrier()
    if (thread.isLeader) numbers.sort()
    thread.barrier()
    return numbers
  }
}
