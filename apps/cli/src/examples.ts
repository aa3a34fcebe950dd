/** The end of a help text. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  graphmill ${line}`).join('\n')}`
}

export const QUOTE_THE_PATTERN =
  "If the shell has expanded a pattern, put it in quotes, as in 'edges/*.csv'."
