import { formatCount, type Message } from '@graphmill/runtime/internal'
import { MAX_ATTRIBUTE_NAME_BYTES, MAX_ATTRIBUTES } from '@graphmill/shard-format/internal'

/** Gives each column a name of its own, within a store's limits. `names` is undefined for one to leave out. */
export function attributeColumns(names: (string | undefined)[], warn: (message: Message) => void) {
  const taken = new Set<string>()
  const columns = names.flatMap((given, column) => {
    if (given === undefined) return []
    const short = Buffer.from(given).toString('utf8', 0, MAX_ATTRIBUTE_NAME_BYTES - 8)
    const stem = short || `column${column + 1}`
    let name = stem
    for (let copy = 2; taken.has(name); copy++) name = `${stem}_${copy}`
    taken.add(name)
    return { name, column }
  })
  if (columns.length > MAX_ATTRIBUTES)
    warn(
      `Only the first ${formatCount(MAX_ATTRIBUTES)} attributes of the vertices were kept, which is the limit.`,
    )
  return columns.length > 0 ? columns.slice(0, MAX_ATTRIBUTES) : undefined
}
