import type { CallbackKind } from '../traversal/callbacks.js'

/** Folds one number from each edge into its target. */
export interface EdgeReducer {
  /** The result for no edges: it must leave any value unchanged under `reduce`. */
  identity: number
  map(source: number, target: number, weight: number): number
  /** Associative. */
  reduce(a: number, b: number): number
  /** Called once for every vertex. It must not change what `map` reads. */
  apply(target: number, total: number): number
}

function callsOf(bound: EdgeReducer | null) {
  let given: EdgeReducer
  return {
    identity: () => (bound ?? given).identity,
    map:
      bound?.map.bind(bound) ??
      ((source: number, target: number, weight: number) => given.map(source, target, weight)),
    reduce: bound?.reduce.bind(bound) ?? ((a: number, b: number) => given.reduce(a, b)),
    apply:
      bound?.apply.bind(bound) ?? ((target: number, total: number) => given.apply(target, total)),
    use(reducer: EdgeReducer) {
      given = reducer
    },
  }
}

export type ReducerCalls = ReturnType<typeof callsOf>

export const REDUCERS: CallbackKind<EdgeReducer, ReducerCalls> = {
  functionsOf: ({ map, reduce, apply }) => [map, reduce, apply],
  callsOf,
}
