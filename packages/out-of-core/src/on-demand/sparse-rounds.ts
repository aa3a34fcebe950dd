// A program in rounds, each of which touches only the vertices that are active or have mail.

import { ACTIVE, type Channel, type Pass, type Rules } from '@graphmill/engine/internal'
import type { DiskCarrier } from '../disk/rounds.js'
import type { VertexFile } from '../disk/vertex-file.js'
import type { KernelContext } from '../kernels/kernel.js'
import type { PagedArray, PagedStack } from './paged-array.js'
import { PagedGraph } from './paged-graph.js'
import { carried, PagedVertices } from './paged-vertices.js'

export class SparseRounds implements DiskCarrier {
  static readonly stateBytes = (width: number) => 8 * width + 9
  static readonly scratchBytes = 16

  readonly sendsAhead = true
  private readonly vertices: PagedVertices
  private readonly mail: PagedArray
  /** Those with flags, and those with mail. */
  private readonly flagged: PagedStack
  private readonly receivers: PagedStack
  private readonly vertexCount: number
  private readonly row = new Float64Array(1)

  constructor(context: KernelContext, rules: Rules, file: VertexFile) {
    const graph = new PagedGraph(context, SparseRounds.stateBytes(rules.width))
    this.mail = graph.perVertex(Float64Array)
    this.mail.fill(Number.NaN)
    this.flagged = graph.stack()
    this.receivers = graph.stack()
    this.vertices = new PagedVertices(context, graph, rules, file)
    this.vertexCount = graph.info.vertices
  }

  run(pass: Pass): Float64Array {
    const { vertices, flagged, row } = this
    const mail = pass.hears && this.mail
    if (pass.visitsAll) {
      flagged.size = 0
      row[0] = vertices.sweep(pass, mail, (vertex) => flagged.push(vertex))
    } else row[0] = pass.receives ? this.receive(pass, mail) : 0
    if (pass.hears) this.receivers.size = 0
    if (pass.sends) this.send(pass, pass.sends)
    return row
  }

  flush(): void {
    this.vertices.flush()
  }

  private receive(pass: Pass, mail: PagedArray | undefined): number {
    const { vertices, flagged, receivers } = this
    while (flagged.size > 0) {
      const vertex = flagged.pop()
      if (!pass.readsFlags) vertices.flags.set(vertex, 0)
      else if (Number.isNaN(this.mail.get(vertex))) receivers.push(vertex)
    }
    let count = 0
    while (receivers.size > 0) {
      const vertex = receivers.pop()
      count += vertices.visit(pass, vertex, 1, mail)
      if (vertices.window.flags[0] !== 0) flagged.push(vertex)
    }
    return count
  }

  private send({ lane, isEveryoneActive }: Pass, channel: Channel): void {
    const { vertices, flagged } = this
    const { send } = vertices.side.stepsOf(lane)
    const allLists = vertices.listsOf(channel)
    for (let index = 0; index < (isEveryoneActive ? this.vertexCount : flagged.size); index++) {
      const vertex = isEveryoneActive ? index : flagged.at(index)
      if (!isEveryoneActive && (vertices.flags.get(vertex) & ACTIVE) === 0) continue
      if (allLists.every((lists) => lists.degree(vertex) === 0)) continue
      vertices.show(vertex)
      const message = send(0)
      if (Number.isNaN(message)) continue
      for (const lists of allLists) {
        for (let arc = lists.start(vertex), end = lists.start(vertex + 1); arc < end; arc++) {
          const target = lists.targets.get(arc)
          if (target !== vertex || !channel.skipsSelfLoops)
            this.deliver(channel, target, carried(channel, message, lists, arc))
        }
      }
    }
  }

  private deliver(channel: Channel, target: number, message: number): void {
    const known = this.mail.get(target)
    if (Number.isNaN(known)) this.receivers.push(target)
    const combined = Number.isNaN(known) ? message : +channel.combine(known, message)
    this.mail.set(
      target,
      Number.isNaN(combined) ? channel.notANumber('along or combine') : combined,
    )
  }
}
