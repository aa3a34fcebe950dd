// A command ends as soon as it learns of a signal, wherever it is. That is as safe as a kill, which
// every file is written to survive, and `leftovers.ts` removes what is half done on the way out.

import { constants } from 'node:os'
import { findSignalQueue, type SignalQueue, waitingSignals } from './signal-queue.js'

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const
export const LOOK_INTERVAL_MS = 50
/** The key in `globalThis` of the function that another thread has called, to end the process. */
export const END_KEY = 'graphmill.endOnSignal'

let queue: SignalQueue | undefined
let onEnd: ((signal: number) => void) | undefined
let isEnding = false
let lastLookMs = 0

/** A second signal must not cut the tidying short. */
export function endOn(signal: number): void {
  if (isEnding) return
  isEnding = true
  onEnd?.(signal)
}

const listener = (name: NodeJS.Signals) => endOn(constants.signals[name])

/** For commands, not libraries; `end` must exit. Call it again after loading native code that may take a signal for itself. */
export function endOnSignals(end = onEnd): void {
  if (!onEnd) queue = findSignalQueue()
  onEnd = end
  for (const name of ENDING_SIGNALS) process.off(name, listener).on(name, listener)
}

/** Absent on other threads, in a library, and on systems where only the event loop can tell. */
export const watchedQueue = () => queue

export const endingSignalIn = (queue: SignalQueue) =>
  waitingSignals(queue).find((signal) =>
    ENDING_SIGNALS.some((name) => constants.signals[name] === signal),
  )

/** For code that keeps the event loop waiting. It is cheap, and does not return if a signal has come. */
export function noticeSignals(): void {
  if (!queue) return
  const nowMs = Date.now()
  if (Math.abs(nowMs - lastLookMs) < LOOK_INTERVAL_MS) return
  lastLookMs = nowMs
  const signal = endingSignalIn(queue)
  if (signal !== undefined) endOn(signal)
}

/** The same for each vertex of a pass over the graph. */
export function noticeSignalsAt(vertex: number): void {
  if ((vertex & 255) === 0) noticeSignals()
}

/** For work during which nothing can notice them: SIGTERM and SIGHUP then kill the process, rather than wait. */
export function withFatalSignals<T>(work: () => T): T {
  if (!onEnd) return work()
  for (const name of ENDING_SIGNALS.slice(1)) process.off(name, listener)
  try {
    return work()
  } finally {
    for (const name of ENDING_SIGNALS.slice(1)) process.on(name, listener)
  }
}
