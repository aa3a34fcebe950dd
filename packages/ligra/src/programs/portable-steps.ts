// What a portable program does at one vertex or edge. Each program gets its own compiled copy (see
// `specialise`), so this refers to nothing outside itself.

import type { ModeCounter, Rules } from '@graphmill/engine/internal'
import type { Adjacency } from '../graph/adjacency.js'
import type { LigraGraph } from '../graph/graph.js'
import type { Neighbours } from '../graph/neighbours.js'
import type { EdgeReducer } from '../reduction/reducer.js'
import type { EdgeOperator } from '../traversal/operator.js'
import type { LigraVertex } from './portable-vertex.js'

export interface PortableState {
  graph: LigraGraph
  rules: Rules
  vertex: LigraVertex
  values: Float64Array
  sent: Float64Array
  previous: Float64Array
  /** The lists that messages follow, and those that lead back. */
  forward: Adjacency[]
  backward: Adjacency[]
  /** For a program that takes the mode. */
  mode: { readers: Neighbours[]; counter: ModeCounter } | null
}

export function portableSteps(state: PortableState) {
  const { graph, rules, vertex, values, sent, previous, backward, mode } = state
  const { init, startsActive, send, along, combine, identity, apply, result, run } = rules
  const { skipsSelfLoops, hasAggregates } = rules.traits
  const [{ offsets }, { offsets: moreOffsets } = state.forward[0]] = state.forward

  const checked = (value: number, hook: string) =>
    Number.isNaN(+value) ? rules.notANumber(hook) : +value
  const carried = (message: number, weight: number) =>
    along === undefined ? message : along(message, weight)
  const messageOf = (from: number) => checked(send(values[from], vertex.at(from)), 'send')
  const applied = (to: number, message: number) =>
    checked(apply(values[to], checked(message, 'along or combine'), vertex.at(to), run), 'apply')

  /** Returns 1 if the value changes. */
  function receive(to: number, message: number): number {
    const value = values[to]
    const next = applied(to, message)
    if (hasAggregates) previous[to] = value
    values[to] = next
    return next === value ? 0 : 1
  }

  const reducer: EdgeReducer = {
    identity,
    map:
      skipsSelfLoops || along !== undefined
        ? (from, to, weight) =>
            skipsSelfLoops && from === to ? identity : carried(sent[from], weight)
        : (from) => sent[from],
    reduce: combine,
    apply: receive,
  }

  function elect(to: number): number {
    const { readers, counter: votes } = mode as NonNullable<typeof mode>
    let messages = 0
    for (const { offsets } of backward) messages += offsets[to + 1] - offsets[to]
    for (votes.begin(messages); votes.nextPass(); ) {
      for (const list of readers) {
        for (let end = list.of(to), i = list.start; i < end; i++) {
          const from = list.targets[i]
          if (!(skipsSelfLoops && from === to)) votes.add(carried(sent[from], list.weight(i)))
        }
      }
    }
    return receive(to, votes.votes > 0 ? votes.mode : values[to])
  }

  /** Each message is applied as it arrives. */
  const update = (from: number, to: number, weight: number) =>
    !(skipsSelfLoops && from === to) && receive(to, carried(messageOf(from), weight)) === 1
  const relax: EdgeOperator = {
    update,
    updateAtomic(from, to, weight) {
      if (applied(to, carried(messageOf(from), weight)) === values[to]) return false
      graph.lock(to)
      const changed = update(from, to, weight)
      graph.unlock(to)
      return changed
    },
  }

  /** An empty inbox holds NaN. */
  const withInbox = (inbox: Float64Array) => ({
    deliver: {
      update(from: number, to: number, weight: number): boolean {
        if (skipsSelfLoops && from === to) return false
        const total = combine(
          Number.isNaN(inbox[to]) ? identity : inbox[to],
          carried(sent[from], weight),
        )
        inbox[to] = checked(total, 'along or combine')
        return true
      },
    },
    consume(to: number): boolean {
      const message = inbox[to]
      inbox[to] = Number.NaN
      return receive(to, message) === 1
    },
  })

  return {
    reducer,
    elect,
    relax,
    withInbox,
    init(number: number) {
      values[number] = checked(init(vertex.at(number)), 'init')
      if (hasAggregates) previous[number] = values[number]
    },
    startsActive: (number: number) => startsActive(vertex.at(number)),
    send(from: number) {
      if (offsets[from] < offsets[from + 1] || moreOffsets[from] < moreOffsets[from + 1])
        sent[from] = messageOf(from)
    },
    remember(number: number) {
      previous[number] = values[number]
    },
    finish(number: number) {
      values[number] = checked((result as (value: number) => number)(values[number]), 'result')
    },
  }
}
