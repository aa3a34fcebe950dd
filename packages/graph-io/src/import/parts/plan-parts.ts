// Plans the parts of one table of edges.

import type { Message } from '@graphmill/runtime/internal'
import type { ListedFormat } from '../../formats/list.js'
import type { FullPlan, Planning } from '../planning.js'
import { commonFormat } from './agreement.js'
import { planRecordParts } from './record-parts.js'
import { planTextParts } from './text-parts.js'

export async function planParts(
  files: string[],
  planning: Planning,
  warnings: Message[],
): Promise<{ format: ListedFormat; plan: FullPlan }> {
  const format = await commonFormat(files, planning)
  if (!format) return planTextParts(files, planning, warnings)
  return { format, plan: await planRecordParts(format, files, planning, warnings) }
}
