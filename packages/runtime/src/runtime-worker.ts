// The entry of each of a team's threads.

import { type MessagePort, parentPort } from 'node:worker_threads'
import { Barrier, RunStopped } from './barrier.js'
import { packError } from './errors.js'
import { reportHoldingsTo } from './leftovers.js'
import { collectGarbage } from './memory.js'
import { packViews, unpackViews } from './shared-arrays.js'
import { type Assignment, loadTask, type Order, type Outcome, type Reply } from './task.js'
import { Thread } from './thread.js'

async function work(assignment: Assignment): Promise<Outcome> {
  const { task, index, threads, words, slots, ports, progressPort } = assignment
  const barrier = new Barrier(threads, words)
  try {
    const input = unpackViews(assignment.input)
    const body = await loadTask(task, input)
    const thread = new Thread(index, {
      barrier,
      slots,
      ports,
      report: (progress) => progressPort?.postMessage(progress),
    })
    const output = body(thread, input)
    barrier.finish()
    return thread.isLeader ? { output: packViews(output) } : {}
  } catch (error) {
    barrier.stop()
    return error instanceof RunStopped ? {} : { error: packError(error) }
  } finally {
    // What was posted before still arrives.
    for (const port of ports) port.close()
  }
}

const caller = parentPort as MessagePort
const reply = (message: Reply) => caller.postMessage(message)

caller.on('message', async (order: Order) => {
  if ('holdings' in order) reportHoldingsTo(order.holdings)
  else if ('preload' in order) {
    // The run that needs the module reports any failure to load it.
    await import(order.preload).catch(() => {})
    if (order.awaited) reply({ outcome: {} })
  } else if ('collect' in order) {
    collectGarbage()
    reply({ outcome: {} })
  } else {
    const outcome = await work(order.assignment)
    try {
      reply({ outcome })
    } catch (error) {
      reply({ failure: packError(error) })
    }
  }
})
