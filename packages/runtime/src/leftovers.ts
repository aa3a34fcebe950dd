// The temporary files and folders that are in use. Those of a thread go when it is killed, and all
// go when the process exits, so that no `finally` block has to run.

import { rmSync, utimesSync } from 'node:fs'
import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  type Worker,
} from 'node:worker_threads'
import { attempt } from './attempt.js'
import { HEARTBEAT_MS } from './owner.js'

/** For a thread that was told to end, to come back from the system call that it is in. */
const SETTLING_MS = 20

type Notice = { path: string; isHeld: boolean }

const held = new Set<string>()
const threads = new Set<ThreadHoldings>()
/** On a team's thread, to the one that started it. */
let notices: MessagePort | undefined
let timer: NodeJS.Timeout | undefined
let lastBeatMs = Date.now()

/** Shows other hosts that what this thread holds is in use. For work that keeps its timers waiting. */
export function heartbeat(): void {
  const now = new Date()
  if (now.getTime() - lastBeatMs < HEARTBEAT_MS) return
  lastBeatMs = now.getTime()
  for (const path of held) attempt(() => utimesSync(path, now, now))
}

/** Call it before making the file, since the thread may be ended at any moment. */
export function hold(path: string): void {
  held.add(path)
  timer ??= setInterval(heartbeat, HEARTBEAT_MS / 2).unref()
  if (notices) notices.postMessage({ path, isHeld: true } satisfies Notice)
  else tidyAtExit()
}

export function letGo(path: string): void {
  if (held.delete(path)) notices?.postMessage({ path, isHeld: false } satisfies Notice)
  if (held.size > 0) return
  clearInterval(timer)
  timer = undefined
}

export function reportHoldingsTo(port: MessagePort): void {
  notices = port
}

/** What another thread holds. It must be given `port`, for `reportHoldingsTo`. */
export class ThreadHoldings {
  private readonly channel = new MessageChannel()
  private readonly paths = new Set<string>()
  readonly port = this.channel.port2

  constructor(readonly worker: Worker) {
    this.channel.port1.on('message', (notice) => this.note(notice)).unref()
  }

  /** For the length of a task. */
  watch(): void {
    threads.add(this)
    tidyAtExit()
  }

  /** Once the task is over, or its thread dead. */
  discard(): void {
    threads.delete(this)
    const next = () => receiveMessageOnPort(this.channel.port1)
    for (let notice = next(); notice; notice = next()) this.note(notice.message)
    removeAll(this.paths)
  }

  private note({ path, isHeld }: Notice): void {
    if (isHeld) this.paths.add(path)
    else this.paths.delete(path)
  }
}

function removeAll(paths: Set<string>): void {
  for (const path of paths)
    attempt(() => rmSync(path, { recursive: true, force: true, maxRetries: 2, retryDelay: 10 }))
  paths.clear()
}

function tidy(): void {
  for (const { worker } of threads) void worker.terminate()
  // It spins, because the process may have been stopped in the midst of another wait.
  for (const end = performance.now() + SETTLING_MS; threads.size > 0 && performance.now() < end; );
  for (const thread of threads) thread.discard()
  removeAll(held)
}

/** It goes first, since another listener may never return. */
function tidyAtExit(): void {
  if (!process.listeners('exit').includes(tidy)) process.prependListener('exit', tidy)
}
