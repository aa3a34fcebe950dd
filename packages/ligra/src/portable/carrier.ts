// A portable program's messages in memory. Where all vertices receive, they pull with `edgeReduce`;
// otherwise the senders are a frontier for `edgeMap`.

import {
  ACTIVE,
  type Carrier,
  type Channel,
  type Cursor,
  type Lane,
  lazily,
  type Pass,
  type Rules,
  Totals,
  VERTICES_PER_STEP,
  type VertexSide,
} from '@graphmill/engine/internal'
import { inSteps, specialise } from '@graphmill/runtime/internal'
import { vertexFilter, vertexMap } from '../frontier/vertex-map.js'
import { VertexSubset } from '../frontier/vertex-subset.js'
import type { LigraGraph } from '../graph/graph.js'
import { addressesOf, listsOf } from '../programs/compiled.js'
import { edgeReduce } from '../reduction/edge-reduce.js'
import type { EdgeReducer } from '../reduction/reducer.js'
import { reduceTiles, tilesOf } from '../reduction/tile-reduce.js'
import { edgeMap } from '../traversal/edge-map.js'
import { directionOf, isPlainSum, mergesLists, type PortableArrays } from './arrays.js'
import { channelSteps, laneSteps } from './message-steps.js'

export class LigraCarrier implements Carrier {
  readonly sendsAhead = false
  private readonly all: VertexSubset
  private readonly totals: Totals
  /** The vertices with flags, where that is known. */
  private flagged: VertexSubset | undefined
  /** Between a pass that sends and the one that hears: the frontier, or else whether any vertex was silent. */
  private senders: VertexSubset | undefined
  private hasGaps = false

  private readonly channelOf = lazily((channel: Channel) => {
    const { graph, cursor, arrays } = this
    const direction = directionOf(channel)
    return specialise(
      channelSteps,
      ...channel.hooks,
    )({
      graph,
      channel,
      sent: arrays.sent,
      mail: cursor.mail,
      forward: graph.lists(direction),
      backward: graph.lists(direction, true),
      ...arrays.channels[this.rules.channels.indexOf(channel)],
    })
  })

  private readonly laneOf = lazily((lane: Lane) => {
    const { graph, cursor } = this
    const { sendAll, ...steps } = specialise(
      laneSteps,
      ...lane.hooks,
    )({
      steps: this.side.stepsOf(lane),
      sent: this.arrays.sent,
      mail: cursor.mail,
      flags: cursor.flags,
      forward: graph.lists(lane.channel ? directionOf(lane.channel) : 'out'),
      keepsFlags: this.rules.records !== undefined,
    })
    const sendIfActive = (vertex: number) =>
      (cursor.flags[vertex] & ACTIVE) !== 0 && steps.sendOne(vertex)
    return { ...steps, sendIfActive, sendAll: inSteps(VERTICES_PER_STEP, sendAll) }
  })

  constructor(
    private readonly graph: LigraGraph,
    private readonly rules: Rules,
    private readonly arrays: PortableArrays,
    private readonly cursor: Cursor,
    private readonly side: VertexSide,
  ) {
    this.all = VertexSubset.all(graph)
    this.totals = new Totals(rules)
  }

  run(pass: Pass): Float64Array {
    const { totals } = this
    const heard = pass.hears && this.deliver(pass.hears)
    const hasWork =
      pass.initialises || pass.starts || pass.receives || pass.takesTotals || pass.finishes
    totals.clear()
    if (hasWork && (pass.visitsAll || (pass.receives && !heard))) {
      heard?.release()
      this.visitAll(pass)
    } else if (heard) totals.add(0, this.receive(pass.lane, heard))
    if (pass.sends) this.send(pass, pass.sends)
    return totals.row
  }

  /** Collective. It is the caller's. */
  takeFlagged(): VertexSubset {
    const { flags } = this.cursor
    const flagged =
      this.flagged ?? vertexFilter(this.graph, this.all, (vertex) => flags[vertex] !== 0)
    this.flagged = undefined
    return flagged
  }

  private visitAll(pass: Pass): void {
    const { graph, side, totals } = this
    const { rows } = this.arrays
    const starts = graph.chunking('out')
    this.flagged?.release()
    this.flagged = undefined
    graph.sumOverChunks(starts.length - 1, (chunk) => {
      rows.set(side.visit(pass, starts[chunk], starts[chunk + 1]), chunk * totals.row.length)
      return 0
    })
    for (let chunk = 0; chunk + 1 < starts.length; chunk++) totals.addRow(rows, chunk)
  }

  /** Returns how many vertices then have flags. */
  private receive(lane: Lane, heard: VertexSubset): number {
    const { graph } = this
    let due = heard
    if (this.rules.records) {
      const parts = [heard, this.takeFlagged()]
      due = VertexSubset.collect(graph, (union) => {
        for (const part of parts) vertexMap(graph, part, (vertex) => union.add(vertex))
      })
      for (const part of parts) part.release()
    }
    this.flagged = vertexFilter(graph, due, this.laneOf(lane).consume)
    due.release()
    return this.flagged.size
  }

  private send({ lane, isEveryoneActive }: Pass, channel: Channel): void {
    const { graph } = this
    const { sendAll, sendOne, sendIfActive } = this.laneOf(lane)
    if (channel.isDense) this.hasGaps = graph.sumOverRanges('out', sendAll) > 0
    else if (isEveryoneActive) this.senders = vertexFilter(graph, this.all, sendOne)
    else if (this.rules.records) {
      this.flagged = this.takeFlagged()
      this.senders = vertexFilter(graph, this.flagged, sendIfActive)
    } else {
      this.senders = this.takeFlagged()
      vertexMap(graph, this.senders, sendOne)
    }
  }

  /** Fills in the mail. Returns the vertices that have some, unless all receive. */
  private deliver(channel: Channel): VertexSubset | undefined {
    const { graph, senders } = this
    const { reducer, reducerWithGaps, deliver, gather, pushInto } = this.channelOf(channel)
    const direction = directionOf(channel)
    const isMerged = mergesLists(channel, graph)
    this.senders = undefined
    if (senders && !isMerged) return edgeMap(graph, senders, deliver, { direction })
    if (senders) {
      const heard = VertexSubset.collect(graph, (into) => vertexMap(graph, senders, pushInto(into)))
      senders.release()
      return heard
    }
    if (isMerged || channel.tally) vertexMap(graph, this.all, gather)
    else this.reduce(channel, this.hasGaps ? reducerWithGaps : reducer)
    return undefined
  }

  private reduce(channel: Channel, reducer: EdgeReducer): void {
    const { graph } = this
    const { loops, sent } = this.arrays
    const direction = directionOf(channel)
    const [list] = graph.lists(direction, true)
    if (!loops || this.hasGaps || !isPlainSum(channel, graph.info)) {
      edgeReduce(graph, reducer, { direction })
      return
    }
    const tiles = tilesOf(graph, list)
    const [shares, sums] = addressesOf(sent, this.cursor.mail)
    if (tiles) reduceTiles(graph, reducer, tiles, list)
    else
      graph.sumOverRanges(list.name, (from, to) => {
        loops.sumShares(from, to, ...listsOf(list), shares, sums, graph.vertices, 1)
        return 0
      })
  }
}
