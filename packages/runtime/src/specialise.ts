// Copies of hot loops, compiled from their own text. This is the only place that turns a string
// of ours into code.
//
// V8 keeps one record of types and callees for each function in the source. A loop that has called
// several programs' callbacks stops inlining them, and one that has been made as a closure twice
// stops treating its arrays as constants: together about four times slower. A copy has a record of
// its own. It is compiled outside its module, so it may use nothing but its arguments and globals.
//
// Where Node forbids that, as under --disallow-code-generation-from-strings, the loop itself stands
// in for its copies. It gives the same answers, more slowly.

const MAX_COPIES = 256
const PRIMING_CALLS = 32
/** Long enough that warming up again is a small part of it. */
export const LONG_RUN_SECONDS = 0.4

type AnyFunction = (...args: never[]) => unknown

const copies = new Map<string, unknown>()
const numbersOfTexts = new Map<string, number>()
const numbersOfFunctions = new WeakMap<object, number>()
const usedInRun = new Set<string>()
let compiled = 0

/** A new copy, for a caller that keeps it. */
export function copyOf<Code extends AnyFunction>(code: Code): Code {
  try {
    // The number defeats V8's own cache, which would share a record between equal texts.
    return new Function(`'use strict'; return ${code} // ${compiled++}`)() as Code
  } catch (error) {
    if (error instanceof EvalError) return code
    throw error
  }
}

function numberOf(code: object | undefined): number {
  if (!code) return -1
  let number = numbersOfFunctions.get(code)
  if (number === undefined) {
    const text = String(code)
    number = numbersOfTexts.get(text) ?? numbersOfTexts.size
    numbersOfTexts.set(text, number)
    numbersOfFunctions.set(code, number)
  }
  return number
}

/** The same for functions of the same texts. */
export const keyOf = (...functions: (object | undefined)[]) => functions.map(numberOf).join()

/** The copy of a loop that is reserved for callbacks with these texts. */
export function specialise<Loop extends AnyFunction>(
  loop: Loop,
  ...callbacks: (object | undefined)[]
): Loop {
  const key = keyOf(loop, ...callbacks)
  usedInRun.add(key)
  let copy = copies.get(key) as Loop | undefined
  if (!copy) {
    if (copies.size === MAX_COPIES) copies.clear()
    copy = copyOf(loop)
    copies.set(key, copy)
  }
  return copy
}

/**
 * A copy that meets its callbacks again as new closures can no longer treat their arrays as
 * constants, and runs up to twice as slowly. So only short runs leave their warm copies to the next.
 */
export function endRun(seconds: number): void {
  if (seconds > LONG_RUN_SECONDS) for (const key of usedInRun) copies.delete(key)
  usedInRun.clear()
}

/**
 * Has V8 compile a loop by itself. Only then are the addresses and lengths of the arrays that it
 * closes over constants, which halves the cost of an access; and only if it copies them to locals
 * before it loops.
 */
export const neverInlined = <Loop extends AnyFunction>(loop: Loop): Loop => new Proxy(loop, {})

/**
 * Runs a loop over nothing until V8 has seen its start and end. One that grows hot in its first call
 * is compiled without knowing those, fails, and may then be left for good in the code that was
 * swapped in mid-loop, which is up to three times as slow.
 */
export function prime(callOnNothing: () => unknown): void {
  for (let call = 0; call < PRIMING_CALLS; call++) callOnNothing()
}

/** Covers a range of items, which may be empty. What it returns is summed. */
// biome-ignore lint/suspicious/noConfusingVoidType: a loop need not return anything
export type RangeLoop = (from: number, to: number) => number | void

/**
 * Calls a loop primed, never inlined, and in short steps. Those keep it from living on in code that
 * was swapped in mid-loop, which has no constant arrays either.
 */
export function inSteps(step: number, loop: RangeLoop): (from: number, to: number) => number {
  const apart = neverInlined(loop)
  let isPrimed = false
  return (from, to) => {
    if (!isPrimed) prime(() => apart(from, from))
    isPrimed = true
    let sum = 0
    for (let at = from; at < to; at += step) sum += apart(at, Math.min(to, at + step)) ?? 0
    return sum
  }
}
