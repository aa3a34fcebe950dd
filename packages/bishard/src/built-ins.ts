import { portableRules } from '@graphmill/algorithms'
import type { Rules } from '@graphmill/engine'
import type { BuiltIn } from '@graphmill/engine/intervals'

export { isPortable as hasBuiltIn } from '@graphmill/algorithms'
export const builtIn: BuiltIn = (job, graph) => portableRules(job, graph) as Rules
