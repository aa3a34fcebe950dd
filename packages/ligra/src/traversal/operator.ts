import type { LigraGraph } from '../graph/graph.js'
import type { CallbackKind } from './callbacks.js'

/** What `edgeMap` does with each edge that leaves the frontier. */
export interface EdgeOperator {
  /** Returns true to put `target` in the result. No other thread updates `target` meanwhile. */
  update(source: number, target: number, weight: number): boolean
  /** The same, where other threads may update `target` too. Default: `update` under a lock. */
  updateAtomic?(source: number, target: number, weight: number): boolean
  /** Whether `target` still takes updates. It lets a dense traversal stop early. */
  cond?(target: number): boolean
  /** `update` in two halves, for an edge that goes from one thread to another. */
  halves?: {
    /** On the source's thread. It only reads, and returns what `receive` needs. */
    send(source: number, target: number, weight: number): number
    /** False if `receive` would do nothing. On either thread or neither, and writing nothing shared. */
    screen?(target: number, sent: number): boolean
    receive(source: number, target: number, sent: number): boolean
  }
}

type Update = EdgeOperator['update']

function callsOf(bound: EdgeOperator | null, graph: LigraGraph) {
  let given: EdgeOperator
  const cond = bound
    ? (bound.cond?.bind(bound) ?? (() => true))
    : (target: number) => given.cond === undefined || given.cond(target)
  const update: Update =
    bound?.update.bind(bound) ?? ((source, target, weight) => given.update(source, target, weight))
  function locking(source: number, target: number, weight: number): boolean {
    if (given.updateAtomic !== undefined) return given.updateAtomic(source, target, weight)
    graph.lock(target)
    const changed = cond(target) && update(source, target, weight)
    graph.unlock(target)
    return changed
  }
  // Without halves of its own, an operator sends the weight, and receives it with `update`.
  const fixed = bound?.halves
  const halves: Required<NonNullable<typeof fixed>> = bound
    ? {
        send: fixed?.send.bind(fixed) ?? ((_source, _target, weight) => weight),
        screen: fixed?.screen?.bind(fixed) ?? (() => true),
        receive: fixed?.receive.bind(fixed) ?? update,
      }
    : {
        send: (source, target, weight) =>
          given.halves ? given.halves.send(source, target, weight) : weight,
        screen: (target, sent) =>
          given.halves?.screen === undefined || given.halves.screen(target, sent),
        receive: (source, target, sent) =>
          given.halves ? given.halves.receive(source, target, sent) : update(source, target, sent),
      }
  return {
    cond,
    update,
    updateAtomic: bound?.updateAtomic?.bind(bound) ?? locking,
    halves,
    use(operator: EdgeOperator) {
      given = operator
    },
  }
}

/** An operator with every function filled in. */
export type OperatorCalls = ReturnType<typeof callsOf>

export const OPERATORS: CallbackKind<EdgeOperator, OperatorCalls> = {
  functionsOf: ({ update, updateAtomic, cond, halves }) =>
    halves
      ? [update, updateAtomic, cond, halves.send, halves.screen, halves.receive]
      : [update, updateAtomic, cond],
  callsOf,
}
