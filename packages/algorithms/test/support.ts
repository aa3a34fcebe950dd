import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { importGraph } from '@graphmill/graph-io'
import { Team } from '@graphmill/runtime'
import { ScratchFolder } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { onTestFinished } from 'vitest'

/** A store that lasts as long as the test. */
export async function storeOf(edges, options) {
  const folder = new ScratchFolder()
  const [file, path] = ['edges.txt', 'store'].map((name) => join(folder.path, name))
  writeFileSync(file, edges)
  await importGraph(file, path, {
    team: new Team({ threads: 1 }),
    order: 'degree',
    durable: false,
    ...options,
  })
  const store = Store.open(path)
  onTestFinished(() => {
    store.close()
    folder.remove()
  })
  return store
}

/** A result with these values, in id order. */
export function resultOf(store, kind, values, summary = {}) {
  return {
    store,
    summary,
    iterations: 1,
    columns: [{ name: 'value', kind, at: (rank) => values[rank] }],
  }
}
