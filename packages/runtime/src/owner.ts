// Temporary names carry their owner, so that a later process can tell what a killed one has left.

import { lstatSync, readdirSync, readFileSync, readlinkSync, rmSync } from 'node:fs'
import { hostname, uptime } from 'node:os'
import { join } from 'node:path'
import { crc32 } from 'node:zlib'
import { attempt } from './attempt.js'
import { randomTag } from './random.js'

/** The process, then digests of its host, of its boot and container, and of its start; then chance. */
const TAG = /(\d+)-([0-9a-f]{8})([0-9a-f]{8})([0-9a-f]{8})-[0-9a-f]{8}(?:\.tmp)?$/
export const HEARTBEAT_MS = 20_000
/** Whether a process on another host lives shows only in its heartbeat. */
const EXPIRY_MS = 24 * 3600_000

const digest = (text: string) => crc32(text).toString(16).padStart(8, '0')

function statusOf(pid: number) {
  const line = attempt(() => readFileSync(`/proc/${pid}/stat`, 'latin1'))
  const fields = line?.slice(line.lastIndexOf(')') + 2).split(' ')
  return fields && { isZombie: fields[0] === 'Z', birth: digest(fields[19]) }
}

const UNKNOWN_BIRTH = digest('')
const HOST = digest(hostname())
const PLACE = digest(
  [
    attempt(() => readFileSync('/proc/sys/kernel/random/boot_id', 'latin1')),
    attempt(() => readlinkSync('/proc/self/ns/pid')),
  ].join(),
)
const BIRTH = statusOf(process.pid)?.birth ?? UNKNOWN_BIRTH

/** The end of a new temporary name. */
export const ownerTag = () => `${process.pid}-${HOST}${PLACE}${BIRTH}-${randomTag()}`

export const ownerOf = (name: string) => TAG.exec(name)?.[1]

function isRunning(pid: number, birth: string): boolean {
  try {
    process.kill(pid, 0)
  } catch (error) {
    if (Object(error).code === 'ESRCH') return false
  }
  const status = statusOf(pid)
  // Numbers of processes are used again.
  return !status || (!status.isZombie && [status.birth, UNKNOWN_BIRTH].includes(birth))
}

/** The tags of what this process failed to remove, which must not pass for its locks. */
const disowned = new Set<string | undefined>()
export const disown = (path: string) => disowned.add(TAG.exec(path)?.[0])

/** False for a name that has no owner. */
export function isAbandoned(path: string, expiryMs = EXPIRY_MS): boolean {
  const [tag, pid, host, place, birth] = TAG.exec(path) ?? []
  if (!pid) return false
  if (disowned.has(tag)) return true
  if (host === HOST && place === PLACE) return !isRunning(Number(pid), birth)
  const silentMs = Date.now() - (attempt(() => lstatSync(path).mtimeMs) ?? Date.now())
  return silentMs > Math.min(expiryMs, host === HOST ? 1000 * uptime() + HEARTBEAT_MS : Infinity)
}

/** Removes the scratch folders and half-written files that dead processes have left in a folder. */
export function reclaim(folder: string, expiryMs = EXPIRY_MS): void {
  for (const name of attempt(() => readdirSync(folder)) ?? []) {
    const isTemporary = /^graphmill-\d|^\..*\.tmp$/.test(name)
    if (isTemporary && isAbandoned(join(folder, name), expiryMs))
      attempt(() => rmSync(join(folder, name), { recursive: true, force: true }))
  }
}
