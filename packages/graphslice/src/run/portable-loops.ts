// The loops of a portable program over a worker's vertices. Each program gets its own compiled copy
// (see `specialise`), so they refer to nothing outside themselves.

import type { Vertex } from '@graphmill/engine'
import type { ModeCounter, Rules } from '@graphmill/engine/internal'
import type { Slice } from '../slice/slice.js'
import type { MessageRouter } from './message-router.js'

export interface PortableState {
  slice: Slice
  values: Float64Array
  /** Only for aggregates. */
  previous: Float64Array
  /** The vertex that hooks see. */
  index: number
  /** The vertices to visit, unless it is all of them. */
  due: Uint32Array
}

export function portableLoops(
  rules: Rules,
  state: PortableState,
  vertex: Vertex,
  router: MessageRouter,
  counter: ModeCounter | undefined,
) {
  const { init, startsActive, send, apply, everyRound, run, rounds } = rules
  const { isMode } = rules.traits
  const empty = everyRound ? rules.identity : Number.NaN
  const { senders, box } = router
  const { offsets, fanOffsets } = state.slice
  const checked = (value: number, hook: string) =>
    Number.isNaN(+value) ? rules.notANumber(hook) : +value

  function activate(index: number, value: number): void {
    const hasEdges =
      offsets[index] < offsets[index + 1] || fanOffsets[index] < fanOffsets[index + 1]
    if (hasEdges && run.round < rounds) senders.push(index, checked(send(value, vertex), 'send'))
  }

  function commonest(index: number, own: number): number {
    const messages = router.read(index)
    if (!messages || !counter) return own
    for (counter.begin(messages.length); counter.nextPass(); )
      for (let i = 0; i < messages.length; i++) counter.add(messages[i])
    return counter.mode
  }

  /** Returns the number of active vertices. */
  function initialise(from: number, to: number): number {
    const { values } = state
    let active = 0
    for (let index = from; index < to; index++) {
      state.index = index
      values[index] = checked(init(vertex), 'init')
      if (!startsActive(vertex)) continue
      active++
      activate(index, values[index])
    }
    return active
  }

  /** Returns the number of values that changed. */
  function receive(from: number, to: number): number {
    const { values, due } = state
    const { mail } = box
    let changes = 0
    for (let i = from; i < to; i++) {
      const index = everyRound ? i : due[i]
      const value = values[index]
      const message = isMode ? commonest(index, value) : checked(mail[index], 'along or combine')
      if (!isMode) mail[index] = empty
      state.index = index
      values[index] = checked(apply(value, message, vertex, run), 'apply')
      if (values[index] !== value) changes++
      if (everyRound || values[index] !== value) activate(index, values[index])
    }
    return changes
  }

  return { initialise, receive }
}
