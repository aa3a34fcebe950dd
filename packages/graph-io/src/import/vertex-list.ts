// A file that lists some of a graph's vertices.

import { mkdirSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { File, type Message, ScratchFolder, withFileErrors } from '@graphmill/runtime/internal'
import { openHandle, type StoreContents, type StoreReader } from '@graphmill/shard-format/internal'
import type { Resources } from '../base/resources.js'
import { taskOf } from '../base/tasks.js'
import type { findListed } from '../select/look-up.js'
import { readGraph } from './read-graph.js'

const FIND_TASK = taskOf<typeof findListed>('findListed', 'part-tasks')

type Budgeted = Resources & { memoryBytes: number }

/** Makes it a graph without edges, in a folder within `parent`. */
export async function readVertexList(
  vertices: string,
  { ids, handle }: StoreReader,
  parent: string,
  { team, signal, onProgress, memoryBytes }: Budgeted,
): Promise<{ contents: StoreContents & { folder: string }; warnings: Message[] }> {
  const [scratch, folder, edges] = ['list', 'list/graph', 'list/edges'].map((name) =>
    join(parent, name),
  )
  withFileErrors('write', folder, () => mkdirSync(folder, { recursive: true }))
  File.with(edges, 'create', () => {})
  const { built, warnings, garbageBytes } = await readGraph(edges, {
    site: { folder, scratch },
    memoryBytes: memoryBytes - (handle.held?.end ?? 0),
    options: {
      ...{ team, signal, onProgress, vertices, format: 'edge-list', order: 'input' },
      textIds: ids.kind === 'text',
      isKnownId: (id) => ids.rankOf(id) >= 0,
      skipsAttributes: true,
    },
  })
  if (garbageBytes > 0) await team.reclaimMemory()
  return { contents: { graph: built.graph, files: built.files, folder }, warnings }
}

/** The ranks of those that the graph has, and what is known of the others. */
export async function ranksListedIn(file: string, store: StoreReader, resources: Budgeted) {
  const { team, signal, onProgress } = resources
  const scratch = new ScratchFolder(resources.scratch)
  const files: File[] = []
  try {
    const { contents, warnings } = await readVertexList(file, store, scratch.path, resources)
    const { folder } = contents
    const { handle, opened } = openHandle(dirname(folder), {
      ...contents,
      folder: basename(folder),
    })
    files.push(...opened)
    const job = { list: handle, store: store.handle }
    return { ...(await team.run(FIND_TASK, job, { signal, onProgress })), warnings }
  } finally {
    for (const each of files) each.close()
    scratch.remove()
  }
}
