// The file that the option `vertices` names.

import type { Part, PlanContext } from '../contract/plan.js'
import { planVertexTable } from '../table/vertex-table.js'
import type { FullPlan } from './planning.js'

export async function planVertices(
  name: string,
  context: PlanContext,
  edges: FullPlan,
): Promise<Part> {
  return planVertexTable(await context.opener.text(name), context, edges)
}
