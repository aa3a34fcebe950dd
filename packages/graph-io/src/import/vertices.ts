// The file that the option `vertices` names: text, or a table of another format, such as Parquet.

import { KIB } from '@graphmill/runtime/internal'
import type { Records } from '../contract/format.js'
import type { Part, PlanContext } from '../contract/plan.js'
import type { Input } from '../files/input.js'
import { displayName } from '../files/opener.js'
import { formatByStart } from '../formats/detect.js'
import { planVertexTable } from '../table/plan-vertices.js'
import { inQuotes } from '../text/fields.js'
import { type FullPlan, planContext } from './planning.js'

const BATCH_CHARACTERS = 64 * KIB

export async function planVertices(
  name: string,
  context: PlanContext,
  edges: FullPlan,
): Promise<Part> {
  // The options that describe the file of edges say nothing of this one.
  const own = { ...planContext(name, { ...context, options: {} }, []), warn: context.warn }
  const records = await (await formatByStart(own))?.records?.(own)
  const input = records ? await asText(records, own) : await context.opener.text(name)
  return planVertexTable(input, context, {
    ...edges,
    isWritten: records !== undefined,
    areText: records?.areText,
  })
}

function asText({ names, batches }: Records, { name, opener }: PlanContext): Promise<Input> {
  const field = (text: string) => (/^[\w.+-]*$/.test(text) ? text : inQuotes(text))
  return opener.copy(displayName(name), { phase: 'decoding' }, async (writer) => {
    let text = `${names.map(inQuotes).join('\t')}\n`
    for await (const rows of batches) {
      for (const row of rows) {
        text += `${row.map(field).join('\t')}\n`
        if (text.length < BATCH_CHARACTERS) continue
        await writer.write(Buffer.from(text))
        text = ''
      }
      writer.done += rows.length
    }
    await writer.write(Buffer.from(text))
  })
}
