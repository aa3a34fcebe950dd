// Hive takes a column out of a table's files, and puts it into the names of their folders.

import { dirname } from 'node:path'
import { InputError } from '@graphmill/runtime'
import { type Message, quoted } from '@graphmill/runtime/internal'
import type { Plan } from '../../contract/plan.js'
import type { ReadOptions } from '../../contract/read-options.js'
import { keyOf } from '../../files/finding/file-names.js'
import { stepsOf } from '../../files/finding/patterns.js'
import { edgeRoleOf } from './column-roles.js'

/** Refuses a table whose edges need such a column, and warns of any other. `name` is what the user gave. */
export function reviewKeys(
  name: string,
  files: string[],
  plan: Plan,
  options: ReadOptions,
): Message[] {
  const [named, names] = [stepsOf(name), plan.table?.names ?? []]
  const folders = [...new Set(files.flatMap((file) => stepsOf(dirname(file))))].filter(
    (folder) => !named.includes(folder) && !names.includes(keyOf(folder) as string),
  )
  const keys = [...new Set(folders.flatMap((folder) => keyOf(folder) ?? []))]
  const roles = [undefined, ...names.map(edgeRoleOf)]
  const lacking = keys.find((key) => !options.columns && !roles.includes(edgeRoleOf(key)))
  const typed = folders.find((folder) => /^type=(undirected|mutual)$/i.test(folder))
  const needed = lacking ?? (options.directed === undefined && typed && keyOf(typed))
  if (needed)
    throw new InputError(
      `${name}: the column ${quoted(needed)} is only in the names of the folders, which graphmill does not read. Write the table without partitioning it by that column.`,
    )
  if (keys.length === 0 || options.columns) return []
  return [
    `${name} is partitioned by ${keys.map(quoted).join(', ')}. The values in its folders' names were not read as columns.`,
  ]
}
