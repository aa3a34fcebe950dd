// Spells users' text so that it comes back as it was, and stays text.

/** Whatever a reader would split at, trim, or take for a comment. */
const NEEDS_QUOTES = {
  '\t': /["\t\n\r]|^[\s#%]|\s$/,
  ',': /["\t\n\r,;|]|^[\s#%]|\s$/,
  ' ': /["\s,;|]|^[#%{[<*]|:$/,
}

export type Separator = keyof typeof NEEDS_QUOTES

export const inQuotes = (text: string) => `"${text.replaceAll('"', '""')}"`

export function delimitedField(text: string, separator: Separator): string {
  return NEEDS_QUOTES[separator].test(text) ? inQuotes(text) : text
}

const FORMULA = /^[\t\r]|^\s*[=+\-@]/
const SIGNED_NUMBER = /^[+-]\d+(\.\d+)?$/

/** Puts an apostrophe before text that a spreadsheet would run, and counts how often it had to. */
export class FormulaGuard {
  private count = 0

  /** Spreadsheets open only what is separated by commas. */
  field(text: string, separator: Separator): string {
    const isFormula = separator === ',' && FORMULA.test(text) && !SIGNED_NUMBER.test(text)
    if (isFormula) this.count++
    return delimitedField(isFormula ? `'${text}` : text, separator)
  }

  warnings(path: string): string[] {
    if (this.count === 0) return []
    return [
      `In ${path}, ids or other text that a spreadsheet would run as formulas got an apostrophe in front. Other formats, such as .tsv, keep them as they are.`,
    ]
  }
}
