// Loops that are compiled for a program's operator or reducer.

import { copyOf, keyOf } from '@graphmill/runtime/internal'
import type { LigraGraph } from '../graph/graph.js'

/** A program may take turns with two, as between the halves of a double buffer. */
const MOST_BOUND = 2

/** Operators, or reducers. */
export interface CallbackKind<Callbacks, Calls> {
  functionsOf(callbacks: Callbacks): (object | undefined)[]
  /**
   * The functions that loops call: those of `bound`, or else of the object last given to `use`. It
   * is compiled anew each time, so it may use nothing but its arguments.
   */
  callsOf(bound: Callbacks | null, graph: LigraGraph): Calls & { use(given: Callbacks): void }
}

/**
 * The first few objects with these functions' texts each get loops that are compiled for that very
 * object. A program that keeps making new ones gets one more copy, which is told the object before
 * each use. Here and in those loops, nothing is `null` rather than `undefined`, which V8 never
 * takes for a constant.
 */
export function loopsFor<Callbacks, Calls, Loops>(
  graph: LigraGraph,
  name: string,
  kind: CallbackKind<Callbacks, Calls>,
  callbacks: Callbacks,
  compile: (calls: Calls) => Loops,
): Loops {
  const functions = kind.functionsOf(callbacks)
  const copies = graph.kept(
    `${name} ${keyOf(...functions)}`,
    () => [] as { parts: unknown[]; use(given: Callbacks): void; loops: Loops }[],
  )
  const parts = [callbacks, ...functions]
  let copy = copies.find(
    (each, i) => i === MOST_BOUND || each.parts.every((part, p) => part === parts[p]),
  )
  if (!copy) {
    const calls = copyOf(kind.callsOf)(copies.length < MOST_BOUND ? callbacks : null, graph)
    copy = { parts, use: calls.use, loops: compile(calls) }
    copies.push(copy)
  }
  copy.use(callbacks)
  return copy.loops
}
