// The signals that Node has caught and not yet delivered.
//
// Node calls a listener only when the event loop turns. Until then the signal waits, as a short
// record, in a pipe that the loop has to itself. Linux shows which descriptors those are, so busy
// code can look into the pipe, at no cost in memory.

import { constants, readdirSync, readFileSync, readlinkSync, readSync, writeSync } from 'node:fs'
import { constants as system } from 'node:os'
import { attempt } from './attempt.js'

/** Plain data. Descriptors belong to the process, so any thread can use it. */
export interface SignalQueue {
  reading: number
  writing: number
}

/** A record is a pointer and then the signal's number, padded to the length of two pointers. */
const WORDS_PER_POINTER = /64|s390x/.test(process.arch) ? 2 : 1
/** Nothing else uses it, and by default it does nothing. */
const PROBE = 'SIGURG'

/** Writes of up to this length are never split. */
const records = new Int32Array(1024)

/** The numbers of the waiting signals. They stay in the queue. */
export function waitingSignals({ reading, writing }: SignalQueue): number[] {
  let bytes = 0
  try {
    bytes = readSync(reading, records)
    writeSync(writing, records, 0, bytes)
  } catch {
    // An empty pipe says EAGAIN.
  }
  const isNumber = (_: number, word: number) => word % (2 * WORDS_PER_POINTER) === WORDS_PER_POINTER
  return [...records.subarray(0, bytes / 4).filter(isNumber)]
}

/** The pipes that this process has both ends of, and that never block. */
function* ownPipes(): Generator<SignalQueue> {
  const descriptors = readdirSync('/proc/self/fd').map(Number)
  const firstEnds = new Map<string, number>()
  for (const writing of descriptors.sort((a, b) => a - b)) {
    const name = attempt(() => readlinkSync(`/proc/self/fd/${writing}`))
    if (writing <= 2 || !name?.startsWith('pipe:')) continue
    const reading = firstEnds.get(name)
    if (reading === undefined) firstEnds.set(name, writing)
    else if (flagsOf(reading) & constants.O_NONBLOCK) yield { reading, writing }
  }
}

function flagsOf(descriptor: number): number {
  const facts = readFileSync(`/proc/self/fdinfo/${descriptor}`, 'latin1')
  return Number.parseInt(/^flags:\s*(\d+)/m.exec(facts)?.[1] ?? '0', 8)
}

/** For the main thread. It sends itself a signal and sees where that turns up. Undefined if nowhere. */
export function findSignalQueue(): SignalQueue | undefined {
  if (process.platform !== 'linux') return undefined
  const ignore = () => {}
  process.on(PROBE, ignore)
  process.kill(process.pid, PROBE)
  const found = attempt(() => {
    for (const pipe of ownPipes())
      if (waitingSignals(pipe).includes(system.signals[PROBE])) return pipe
    return undefined
  })
  process.off(PROBE, ignore)
  return found
}
