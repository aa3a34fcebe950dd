// What the parts of a table need to know of the names of columns.

import { rolesIn } from '../../table/column-names.js'
import { roleOf } from '../../table/named-pairs.js'

export { isIdName } from '../../table/column-names.js'
export { namesBothEnds } from '../../table/named-pairs.js'

/** What an edge takes from a column of this name, if anything. */
export function edgeRoleOf(name: string): string | undefined {
  const { weight, likeWeight } = rolesIn([name])
  return weight.length + likeWeight.length > 0 ? 'weight' : ['source', 'target'][roleOf(name)]
}
