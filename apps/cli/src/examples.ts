/** The end of a help text. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  graphmill ${line}`).join('\n')}`
}
