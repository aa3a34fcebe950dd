// From what the user named, which may be several files, to the one plan for edges and vertices.

import { relative } from 'node:path'
import { isFile, type Message } from '@graphmill/runtime/internal'
import { findFiles } from '../files/finding/find-files.js'
import { displayName, type InputOpener } from '../files/opener.js'
import { formatOf } from '../formats/detect.js'
import type { FormatName } from '../formats/list.js'
import { reviewKeys } from './parts/partition-keys.js'
import { planParts } from './parts/plan-parts.js'
import { joinVertexParts } from './parts/vertex-parts.js'
import { type FullPlan, type Planning, planContext, planFormat } from './planning.js'
import type { EarlyRefusal } from './refuse-early.js'
import { planVertices } from './vertices.js'

export async function planGraph(
  name: string,
  given: Planning,
  warnings: Message[],
  early: EarlyRefusal,
): Promise<{ format: FormatName; plan: FullPlan }> {
  const { opener } = given
  const files = await early.watching(name, 'edges', () => filesOf(name, opener, warnings))
  const listings = await vertexFilesOf(given, warnings, early)
  await opener.rest()
  const vertices = listings.length === 1 ? listings[0] : given.options.vertices
  const planning = { ...given, options: { ...given.options, vertices } }
  const context = planContext(files[0], planning, warnings)
  async function planFile() {
    const format = await formatOf(context)
    return { format, plan: await planFormat(format, context) }
  }
  const { format, plan } =
    files.length === 1 ? await planFile() : await planParts(files, planning, warnings)
  if (files[0] !== name) warnings.push(...reviewKeys(name, files, plan, given.options))
  if (!plan.hasVertexList)
    for (const file of listings) plan.parts.push(await planVertices(file, context, plan))
  const description = [plan.description, ...originsOf(name, files, opener)].join(', ')
  return { format: format.name, plan: { ...plan, description } }
}

async function filesOf(name: string, opener: InputOpener, warnings: Message[]): Promise<string[]> {
  if (isFile(name) && !opener.tree.isPackedFolder((await opener.bytes(name)).name)) return [name]
  return findFiles(name, opener, (message) => warnings.push(message))
}

/** Names that the opener knows, each of one table. Parts in text are joined under one. */
async function vertexFilesOf(
  planning: Planning,
  warnings: Message[],
  early: EarlyRefusal,
): Promise<string[]> {
  const { opener } = planning
  const { vertices } = planning.options
  if (vertices === undefined) return []
  const files = await early.watching(vertices, 'vertices', () =>
    filesOf(vertices, opener, warnings),
  )
  return files.length === 1 ? files : joinVertexParts(files, planning)
}

/** Such as `3 parts, gzip` or `edges.csv, zip`. */
function originsOf(name: string, files: string[], { wrappings }: InputOpener): string[] {
  const wrapped = new Set(files.flatMap((file) => wrappings.get(displayName(file)) ?? []))
  if (files.length > 1) return [`${files.length} parts`, ...wrapped]
  const within = relative(displayName(name), displayName(files[0]))
  return [...(within ? [within.startsWith('..') ? files[0] : within] : []), ...wrapped]
}
