import { MAX_ID_BYTES } from '@graphmill/shard-format/internal'

/** An id in which every byte takes six characters, as with `&quot;`. */
const LONGEST_ESCAPED_ID = 6 * MAX_ID_BYTES

/** Text that is too long for an id stays as it is, since each match takes memory until the last. */
export function undoEscapes(
  text: string,
  pattern: RegExp,
  meaningOf: (match: string, ...groups: (string | undefined)[]) => string,
): string {
  return text.length > LONGEST_ESCAPED_ID ? text : text.replace(pattern, meaningOf)
}
