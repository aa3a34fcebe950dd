// `ulimit -v` and `ulimit -d`, which count memory that is reserved and never touched. V8 aborts when
// it meets them, so everything large is checked against them first.

import { readFileSync } from 'node:fs'
import { ResourceError } from './errors.js'
import { collectGarbage, KIB, MIB } from './memory.js'
import { type Message, say } from './message.js'
import { limitOn } from './process-limits.js'
import { formatBytes } from './text.js'

/** For a thread's compiled code. By itself V8 would reserve 512 MiB. */
export const CODE_RANGE_BYTES = 32 * MIB
/** Stays free for V8's own heaps. */
const SPARE_BYTES = 48 * MIB
/** The C library reserves this for each thread that allocates, Node's helpers included, if it can. */
const ARENA_BYTES = 64 * MIB

const LIMITS = [
  { name: 'ulimit -v', of: 'address space', usage: 'VmSize', arenaBytes: ARENA_BYTES },
  { name: 'ulimit -d', of: 'data size', usage: 'VmData', arenaBytes: 0 },
]

let inForce: ((typeof LIMITS)[number] & { bytes: number })[] | undefined

function limits() {
  inForce ??= LIMITS.map((each) => ({ ...each, bytes: limitOn(each.of) })).filter(
    ({ bytes }) => bytes < Infinity,
  )
  return inForce
}

export const isAddressSpaceLimited = () => limits().length > 0

export interface AddressRoom {
  /** What can still be reserved. It may be negative. */
  bytes: number
  /** What a further thread reserves beyond what it touches. */
  threadBytes: number
  /** The refusal of work that needs so much more. */
  refusal(what: Message, lackingBytes: number): ResourceError
}

/** Under the tighter of the limits, or the `only` one. Undefined if there is none. */
export function addressRoom(only?: string): AddressRoom | undefined {
  if (!isAddressSpaceLimited()) return undefined
  const status = readFileSync('/proc/self/status', 'latin1')
  const rooms = limits()
    .filter(({ name }) => name === (only ?? name))
    .map(({ name, usage, arenaBytes, bytes: limitBytes }) => {
      const usedBytes = KIB * Number(new RegExp(`^${usage}:\\s*(\\d+)`, 'm').exec(status)?.[1])
      function refusal(what: Message, lackingBytes: number) {
        // Node's helpers take the first room that a higher limit brings.
        const enoughBytes = limitBytes + lackingBytes + SPARE_BYTES + 6 * arenaBytes
        const enough = 100_000 * Math.ceil(enoughBytes / KIB / 100_000)
        return new ResourceError(
          say`${what} needs more memory than \`${name}\` allows. The limit of ${formatBytes(limitBytes)} also counts what Node reserves and never uses, and ${formatBytes(usedBytes)} of it is taken. Run it under \`${name} ${enough}\` or more.`,
        )
      }
      const threadBytes = CODE_RANGE_BYTES + arenaBytes + 8 * MIB
      return { bytes: limitBytes - usedBytes - SPARE_BYTES, threadBytes, refusal }
    })
  return rooms.sort((a, b) => a.bytes - b.bytes)[0]
}

/** Refuses to reserve what would leave too little for V8. `bytesIn` says how much that is. */
export function requireAddressSpace(what: Message, bytesIn: (room: AddressRoom) => number): void {
  const before = addressRoom()
  if (!before || bytesIn(before) <= before.bytes) return
  collectGarbage()
  const room = addressRoom() as AddressRoom
  if (bytesIn(room) > room.bytes) throw room.refusal(what, bytesIn(room) - room.bytes)
}
