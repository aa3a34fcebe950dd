// The memory that Linux control groups leave to this process.

import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path/posix'

const VERSIONS = [
  { member: /^0::(\/.*)$/m, mount: '', limit: 'memory.max', held: ['anon', 'shmem'] },
  {
    member: /^\d+:(?:\w+,)*memory(?:,\w+)*:(\/.*)$/m,
    mount: 'memory',
    limit: 'memory.limit_in_bytes',
    held: ['total_rss', 'total_shmem'],
  },
]

function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8')
  } catch {
    return ''
  }
}

/**
 * The least room under the limit of this process's group, or of any above it. The page cache counts
 * as room, since the system gives it up. Infinite where there is no limit.
 */
export function containerRoom(root = '/'): number {
  const membership = textOf(join(root, 'proc/self/cgroup'))
  let room = Infinity
  for (const { member, mount, limit, held } of VERSIONS) {
    let group = member.exec(membership)?.[1]
    for (; group !== undefined; group = group === '/' ? undefined : dirname(group)) {
      const folder = join(root, 'sys/fs/cgroup', mount, group)
      const statistics = textOf(join(folder, 'memory.stat'))
      const bytesOf = (name: string) => new RegExp(`^${name} (\\d+)`, 'm').exec(statistics)?.[1]
      const heldBytes = held.reduce((sum, name) => sum + Number(bytesOf(name) ?? 0), 0)
      room = Math.min(room, (Number(textOf(join(folder, limit))) || Infinity) - heldBytes)
    }
  }
  return Math.max(0, room)
}
