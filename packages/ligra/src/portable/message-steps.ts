// What a portable program's messages do at one vertex or edge. Each channel or lane gets its own
// compiled copy (see `specialise`), so these refer to nothing outside themselves.

import type { Channel, Steps, Tally } from '@graphmill/engine/internal'
import type { Adjacency } from '../graph/adjacency.js'
import type { LigraGraph } from '../graph/graph.js'
import type { Neighbours } from '../graph/neighbours.js'
import type { EdgeReducer } from '../reduction/reducer.js'
import type { EdgeOperator } from '../traversal/operator.js'

export interface Mailing {
  graph: LigraGraph
  channel: Channel
  /** By vertex. NaN stands for no message in both. */
  sent: Float64Array
  mail: Float64Array
  /** The lists that messages follow, and those that lead back. */
  forward: Adjacency[]
  backward: Adjacency[]
  readers: Neighbours[]
  tally: Tally | null
}

export function channelSteps({ graph, channel, sent, mail, backward, readers, tally }: Mailing) {
  const { along = null, combine, identity, notANumber } = channel
  const skipsSelfLoops = channel.skipsSelfLoops && graph.info.selfLoops > 0
  const checked = (total: number) =>
    Number.isNaN(+total) ? notANumber('along or combine') : +total
  const carried = (message: number, weight: number) =>
    along === null ? message : checked(along(message, weight))

  const settle = (to: number, total: number) => {
    mail[to] = total
    return 0
  }
  /** For a round in which every vertex with edges has sent. */
  const reducer: EdgeReducer = {
    identity,
    map:
      skipsSelfLoops || along !== null
        ? (from, to, weight) =>
            skipsSelfLoops && from === to ? identity : carried(sent[from], weight)
        : (from) => sent[from],
    reduce: combine,
    apply: settle,
  }
  const reducerWithGaps: EdgeReducer = {
    ...reducer,
    map: (from, to, weight) =>
      Number.isNaN(sent[from]) || (skipsSelfLoops && from === to)
        ? identity
        : carried(sent[from], weight),
  }

  function update(from: number, to: number, weight: number): boolean {
    if (skipsSelfLoops && from === to) return false
    mail[to] = checked(
      combine(Number.isNaN(mail[to]) ? identity : mail[to], carried(sent[from], weight)),
    )
    return true
  }

  function tallyMail(to: number): void {
    const counter = tally as Tally
    let messages = 0
    for (const { offsets } of backward) messages += offsets[to + 1] - offsets[to]
    for (counter.begin(messages); counter.nextPass(); ) {
      for (const list of readers) {
        for (let end = list.of(to), i = list.start; i < end; i++) {
          const from = list.targets[i]
          if (Number.isNaN(sent[from]) || (skipsSelfLoops && from === to)) continue
          counter.add(along === null ? sent[from] : carried(sent[from], list.weight(i)))
        }
      }
    }
    mail[to] = counter.result
  }

  // The next two are for lists that are merged.

  function foldMail(to: number): void {
    const [list] = readers
    let total = +identity
    for (let end = list.of(to), i = list.start; i < end; i++) {
      const from = list.targets[i]
      if (from !== to && !Number.isNaN(sent[from]))
        total = combine(total, carried(sent[from], list.weight(i)))
    }
    mail[to] = total
  }

  const pushInto = (heard: { add(vertex: number): void }) => (from: number) => {
    const [list] = readers
    for (let end = list.of(from), i = list.start; i < end; i++) {
      const to = list.targets[i]
      graph.lock(to)
      if (update(from, to, list.weight(i))) heard.add(to)
      graph.unlock(to)
    }
  }

  return {
    reducer,
    reducerWithGaps,
    deliver: { update },
    gather: tally ? tallyMail : foldMail,
    pushInto,
  }
}

export interface LaneSetting extends Pick<Mailing, 'sent' | 'mail' | 'forward'> {
  steps: Steps
  flags: Uint8Array
  /** Whether a vertex's flag lasts until it has applied. */
  keepsFlags: boolean
}

export function laneSteps({ steps, sent, mail, forward, flags, keepsFlags }: LaneSetting) {
  const { send, receive } = steps
  const [{ offsets }, { offsets: more } = forward[0]] = forward
  const hasEdges = (vertex: number) =>
    offsets[vertex] < offsets[vertex + 1] || more[vertex] < more[vertex + 1]

  return {
    /** Returns how many vertices with edges sent nothing. */
    sendAll(from: number, to: number): number {
      const messages = sent
      let silent = 0
      for (let vertex = from; vertex < to; vertex++) {
        if (!hasEdges(vertex)) continue
        messages[vertex] = send(vertex)
        if (Number.isNaN(messages[vertex])) silent++
      }
      return silent
    },
    /** Returns whether it sent anything. */
    sendOne(vertex: number): boolean {
      if (!keepsFlags) flags[vertex] = 0
      sent[vertex] = hasEdges(vertex) ? send(vertex) : Number.NaN
      return !Number.isNaN(sent[vertex])
    },
    /** Returns whether it is left with a flag. */
    consume(vertex: number): boolean {
      const message = mail[vertex]
      mail[vertex] = Number.NaN
      receive(vertex, message)
      return flags[vertex] !== 0
    },
  }
}

/** For an asynchronous program, which applies each message as it arrives. */
export function relaxing(
  graph: LigraGraph,
  channel: Channel,
  { send, receive, wouldChange }: Steps,
): EdgeOperator {
  const { along = null, skipsSelfLoops } = channel
  const offered = (from: number, weight: number) =>
    along === null ? send(from) : +along(send(from), weight)
  const update = (from: number, to: number, weight: number) =>
    !(skipsSelfLoops && from === to) && receive(to, offered(from, weight)) === 1
  return {
    update,
    updateAtomic(from, to, weight) {
      if (!wouldChange(to, offered(from, weight))) return false
      graph.lock(to)
      const isChanged = update(from, to, weight)
      graph.unlock(to)
      return isChanged
    },
  }
}
