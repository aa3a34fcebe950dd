// GDF's rows: commas between the fields, which may be in either kind of quotes.

export interface Column {
  name: string
  /** In lower case, without a size. Empty if none is declared. */
  type: string
  /** Stands in for an empty field. */
  fallback: string
}

const TYPE =
  /^(varchar|char|text|string|bool(ean)?|(tiny|small|big)?int(eger)?|long|double|float|real|decimal)(\(.*)?$/i
const BLANKS = /[ \t]*/y

function afterBlanks(line: string, from: number): number {
  BLANKS.lastIndex = from
  BLANKS.test(line)
  return BLANKS.lastIndex
}

/** At most `most` fields. Undefined if a double quote never closes. */
export function splitRow(line: string, most: number): string[] | undefined {
  const fields: string[] = []
  for (let at = 0; at <= line.length && fields.length < most; ) {
    const start = afterBlanks(line, at)
    const quote = line[start]
    const close = quote === '"' || quote === "'" ? closingQuote(line, start) : -1
    if (close < 0 && quote === '"' && !line.includes('"', start + 1)) return undefined
    const comma = line.indexOf(',', Math.max(start, close))
    const end = comma < 0 ? line.length : comma
    fields.push(
      close < 0
        ? line.slice(start, end).trimEnd()
        : line
            .slice(start + 1, close)
            .replaceAll(`\\${quote}`, quote)
            .replaceAll(quote + quote, quote),
    )
    at = end + 1
  }
  return fields
}

/** A quote closes only before a comma or the line's end, so `'t Hooft` and `'O'Neil'` are names. */
function closingQuote(line: string, open: number): number {
  const quote = line[open]
  let escaped = -1
  for (let at = line.indexOf(quote, open + 1); at >= 0; at = line.indexOf(quote, at + 1)) {
    const endsField = (line[afterBlanks(line, at + 1)] ?? ',') === ','
    if (endsField && line[at - 1] !== '\\') return at
    if (endsField && escaped < 0) escaped = at
    if (line[at + 1] === quote && line[at - 1] !== '\\') at++
    // This one opens a later field.
    else if (!endsField && /, ?$/.test(line.slice(at - 2, at))) break
  }
  return escaped
}

const unquoted = (text: string) => /^(["'])(.*)\1$/.exec(text)?.[2] ?? text

/** From what follows `nodedef>` or `edgedef>`: each is a name, then perhaps a type, then perhaps a default. */
export function columnsOf(header: string): Column[] {
  const definitions = header.match(/(?:"[^"]*"|'[^']*'|\([\d, ]*\)|[^,])+/g) ?? []
  return definitions.map((definition) => {
    const words = definition.trim().split(/\s+/)
    const mark = words.findIndex((word, index) => index > 0 && /^default$/i.test(word))
    const fallback = mark < 0 ? '' : unquoted(words.splice(mark).slice(1).join(' '))
    const type = words.findLastIndex((word) => TYPE.test(word))
    return {
      name: unquoted(words.slice(0, type > 0 ? type : undefined).join(' ')),
      type: type > 0 ? words[type].toLowerCase().split('(')[0] : '',
      fallback,
    }
  })
}
