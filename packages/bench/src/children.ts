// The processes that an experiment has started. None outlives it, and nor does one that they start.

import type { ChildProcess } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { attempt } from '@graphmill/runtime/internal'

/** How long they get to tidy up, and then to die. */
const PATIENCE_MS = { SIGTERM: 300, SIGKILL: 200 }

const running = new Set<ChildProcess>()
const sleeper = new Int32Array(new SharedArrayBuffer(4))

/** Undefined once it has ended, and wherever there is no /proc. */
function parentOf(pid: number): number | undefined {
  const line = attempt(() => readFileSync(`/proc/${pid}/stat`, 'latin1'))
  const [state, parent] = line?.slice(line.lastIndexOf(')') + 2).split(' ') ?? []
  return parent === undefined || state === 'Z' ? undefined : Number(parent)
}

function withDescendants(pids: number[]): number[] {
  const all = (attempt(() => readdirSync('/proc')) ?? []).map(Number).filter(Boolean)
  const parents = all.map(parentOf)
  // In a namespace with another's /proc, the numbers mean other processes.
  const family = new Set(pids.filter((pid) => parentOf(pid) === process.pid))
  for (const member of family)
    for (const [index, pid] of all.entries()) if (parents[index] === member) family.add(pid)
  return [...new Set([...pids, ...family])]
}

/** It is synchronous, since it also runs as the process exits. */
export function endChildren(children: Iterable<ChildProcess>): void {
  let pids = [...children].flatMap((child) => (running.has(child) && child.pid) || [])
  for (const [signal, patienceMs] of Object.entries(PATIENCE_MS)) {
    if (pids.length === 0) return
    pids = withDescendants(pids)
    for (const pid of pids) attempt(() => process.kill(pid, signal))
    for (const end = performance.now() + patienceMs; pids.length > 0 && performance.now() < end; ) {
      Atomics.wait(sleeper, 0, 0, 5)
      pids = pids.filter((pid) => parentOf(pid) !== undefined)
    }
  }
}

const endAll = () => endChildren(running)

export function adopt<Child extends ChildProcess>(child: Child): Child {
  if (child.pid === undefined) return child
  // Before the folder that they write to is removed.
  if (running.size === 0) process.prependListener('exit', endAll)
  running.add(child)
  return child.once('exit', () => {
    running.delete(child)
    if (running.size === 0) process.off('exit', endAll)
  })
}
