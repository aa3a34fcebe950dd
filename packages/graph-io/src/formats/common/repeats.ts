import { option, plural, say } from '@graphmill/runtime/internal'
import type { Findings, PlanContext } from '../../contract/plan.js'

/** For a format whose own tools add repeated entries up. `rule` says so, as the start of a sentence. */
export function warnOfRepeats(rule: string, { repeats }: Findings, { options, warn }: PlanContext) {
  if (repeats === 0 || options.duplicates !== undefined) return
  warn(
    say`${rule}, but here ${plural(repeats, 'repeat')} merged into the smallest. Pass ${option('duplicates', 'sum')} to add them up.`,
  )
}
