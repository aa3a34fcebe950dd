// Has the team give a store that was just built the attributes of its vertices.

import { basename, dirname } from 'node:path'
import { fitTeam, KIB, MIB } from '@graphmill/runtime/internal'
import {
  claimBuildMemory,
  leastBuildBytes,
  openHandle,
  type StoreContents,
} from '@graphmill/shard-format/internal'
import type { Resources } from '../base/resources.js'
import { taskOf } from '../base/tasks.js'
import type { Part } from '../contract/plan.js'
import { type VertexTableLayout, vertexTableReader } from '../table/vertex-table.js'
import type { attachAttributes } from './attach.js'

const ATTACH_TASK = taskOf<typeof attachAttributes>('attachAttributes', 'part-tasks')
const RECLAIM_ABOVE_BYTES = MIB

export const attributeTables = (parts: Part[]) =>
  (parts as Part<VertexTableLayout>[]).filter(
    ({ reader, layout }) => reader === vertexTableReader.name && layout.attributes,
  )

interface Place {
  site: { folder: string; scratch: string }
  memoryBytes: number
  options: Resources
}

export async function addAttributes(
  { graph, files }: StoreContents,
  tables: Part<VertexTableLayout>[],
  { site, memoryBytes, options: { team, signal, onProgress } }: Place,
) {
  const contents = { graph, files }
  const { handle, opened } = openHandle(dirname(site.folder), {
    ...contents,
    folder: basename(site.folder),
  })
  const inputBytes = tables.reduce((sum, { input }) => sum + input.end, 0)
  const columns = Math.max(...tables.map(({ layout }) => layout.attributes?.length ?? 0))
  const longestRow = Math.max(...tables.map(({ layout }) => layout.longestRow ?? 0))
  // The rows pass through strings, whose garbage needs room too.
  const heldBytes = Math.min(
    12 * MIB + Math.max(12 * KIB * columns, 64 * longestRow),
    4 * inputBytes,
  )
  const bytesWith = (threads: number) => leastBuildBytes(threads, heldBytes)
  const needs = () => ({ memoryBytes, threads: team.threads, inputBytes, heldBytes })
  const job = () => ({
    store: handle,
    contents,
    tables,
    site: { ...site, workspace: claimBuildMemory(needs()).workspace },
  })
  try {
    await fitTeam(team, 'Reading the attributes', bytesWith, memoryBytes)
    return await team.run(ATTACH_TASK, job(), { signal, onProgress })
  } finally {
    for (const file of opened) file.close()
    if (inputBytes > RECLAIM_ABOVE_BYTES) await team.reclaimMemory()
  }
}
