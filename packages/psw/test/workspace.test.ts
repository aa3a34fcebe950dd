import { setImmediate } from 'node:timers/promises'
import { Team } from '@graphmill/runtime'
import { MIB } from '@graphmill/runtime/internal'
import { expect, onTestFinished, test } from 'vitest'
import { times, withEdges } from './support.js'

const RING = times(20, (i) => [i, (i + 1) % 20])

/** Whether a workspace could still be reached, each time that the engine asked for memory back. */
function watchReclaiming() {
  const workspaces = []
  const wasHeld = []
  // Not spies, which would keep their arguments.
  const { run, reclaimMemory } = Team.prototype
  onTestFinished(() => void Object.assign(Team.prototype, { run, reclaimMemory }))
  Team.prototype.run = function (task, input, control) {
    if (input?.workspace) workspaces.push(new WeakRef(input.workspace))
    return run.call(this, task, input, control)
  }
  Team.prototype.reclaimMemory = async function () {
    // A weak reference holds on until the turn ends.
    await setImmediate()
    await reclaimMemory.call(this)
    wasHeld.push(workspaces.some((workspace) => workspace.deref() !== undefined))
  }
  return { workspaces, wasHeld }
}

// An evolving program gets a large workspace even on a small graph.
test.each([false, true])('the workspace is free after a run, with commit %s', async (commit) => {
  const { workspaces, wasHeld } = watchReclaiming()
  await withEdges(RING, { directed: true, memoryBytes: 256 * MIB, commit }, async ({ update }) => {
    const result = await update(`{
      evolving: true,
      iterations: 1,
      update(vertex, run) {
        vertex.value = 7
        run.addEdge(vertex.number, (vertex.number + 2) % 20)
      },
    }`)
    expect(workspaces).not.toHaveLength(0)
    expect(new Set(wasHeld)).toEqual(new Set([false]))
    expect(result.columns[0].at(3)).toBe(7)
  })
})
