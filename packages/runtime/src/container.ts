// The memory and processor time that Linux control groups leave to this process.

import { readFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { dirname, join } from 'node:path/posix'

const MEMORY_FILES = {
  2: { limit: 'memory.max', held: ['anon', 'shmem'] },
  1: { limit: 'memory.limit_in_bytes', held: ['total_rss', 'total_shmem'] },
}

function textOf(...path: string[]): string {
  try {
    return readFileSync(join(...path), 'utf8')
  } catch {
    return ''
  }
}

/** The folders of this process's group and of all above it, in both versions of control groups. */
function* groupsOf(root: string, controller: string) {
  const membership = textOf(root, 'proc/self/cgroup')
  const versions = [
    { version: 2, mount: '', member: /^0::(\/.*)$/m },
    {
      version: 1,
      mount: controller,
      member: new RegExp(`^\\d+:(?:\\w+,)*${controller}(?:,\\w+)*:(/.*)$`, 'm'),
    },
  ] as const
  for (const { version, mount, member } of versions) {
    let group = member.exec(membership)?.[1]
    for (; group !== undefined; group = group === '/' ? undefined : dirname(group))
      yield { version, folder: join(root, 'sys/fs/cgroup', mount, group) }
  }
}

/**
 * The least room under the limit of this process's group, or of any above it. The page cache counts
 * as room, since the system gives it up. Infinite where there is no limit.
 */
export function containerRoom(root = '/'): number {
  let room = Infinity
  for (const { version, folder } of groupsOf(root, 'memory')) {
    const { limit, held } = MEMORY_FILES[version]
    const statistics = textOf(folder, 'memory.stat')
    const bytesOf = (name: string) => new RegExp(`^${name} (\\d+)`, 'm').exec(statistics)?.[1]
    const heldBytes = held.reduce((sum, name) => sum + Number(bytesOf(name) ?? 0), 0)
    room = Math.min(room, (Number(textOf(folder, limit)) || Infinity) - heldBytes)
  }
  return Math.max(0, room)
}

/** The least CPU quota of those groups, in cores. Infinite where there is none. */
export function containerCores(root = '/'): number {
  let cores = Infinity
  for (const { version, folder } of groupsOf(root, 'cpu')) {
    const [quota, period] =
      version === 2
        ? textOf(folder, 'cpu.max').split(' ')
        : [textOf(folder, 'cpu.cfs_quota_us'), textOf(folder, 'cpu.cfs_period_us')]
    const share = Number(quota) / Number(period)
    if (share > 0) cores = Math.min(cores, share)
  }
  return cores
}

/** The cores that this process can keep busy. Node 20's own count ignores a container's quota. */
export const availableCores = () => Math.min(availableParallelism(), Math.ceil(containerCores()))
