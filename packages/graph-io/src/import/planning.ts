// From a file's name and the user's options to the plan for reading it.

import { UsageError } from '@graphmill/runtime'
import { type Message, option, say } from '@graphmill/runtime/internal'
import type { Format } from '../contract/format.js'
import type { Plan, PlanContext } from '../contract/plan.js'
import { LAYOUT_OPTIONS } from '../contract/read-options.js'
import { displayName } from '../files/opener.js'
import { skipLines } from '../text/pieces.js'
import { type Preview, takePreview } from '../text/preview.js'

export type Planning = Pick<PlanContext, 'opener' | 'options' | 'revisions' | 'memoryBytes'>

/** A format's plan, with the user's options and the defaults applied. */
export type FullPlan = Plan & Record<'directed' | 'weighted' | 'bipartite', boolean>

export function planContext(name: string, planning: Planning, warnings: Message[]): PlanContext {
  const { opener, options, revisions, memoryBytes } = planning
  let preview: Promise<Preview> | undefined
  async function text() {
    const whole = await opener.text(name)
    return options.skipLines ? skipLines(whole, options.skipLines) : whole
  }
  return {
    name,
    opener,
    options,
    revisions,
    memoryBytes,
    warn: (message) => warnings.push(message),
    text,
    preview() {
      preview ??= text().then(takePreview)
      return preview
    },
  }
}

export async function planFormat(format: Format, context: PlanContext): Promise<FullPlan> {
  const { options } = context
  const unusable = LAYOUT_OPTIONS.find((name) => options[name] && !format.accepts?.includes(name))
  if (unusable) {
    throw new UsageError(
      say`${option(unusable)} does not apply to ${displayName(context.name)}, which is read as ${format.name}. Leave it out, or name another format with ${option('format')}.`,
    )
  }
  const plan = await format.plan(context)
  return {
    ...plan,
    directed: options.directed ?? plan.directed ?? true,
    weighted: plan.weighted ?? false,
    bipartite: options.bipartite || plan.bipartite || false,
  }
}
