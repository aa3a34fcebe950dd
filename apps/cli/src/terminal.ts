// All that the commands print. Results go to standard output, everything else to standard error,
// and no character of a user's reaches either unless it is printable.

import { createRequire } from 'node:module'
import { setImmediate } from 'node:timers/promises'
import type { Progress } from '@graphmill/runtime'
import { type Message, printable, spell } from '@graphmill/runtime/internal'
import type { CommonFlags } from './options.js'
import type { ProgressBar } from './progress-bar.js'

export class Terminal {
  readonly warnings: string[] = []

  private constructor(
    private readonly flags: CommonFlags,
    private readonly bar: ProgressBar | undefined,
  ) {}

  static async open(flags: CommonFlags): Promise<Terminal> {
    if (!process.stderr.isTTY || flags.quiet) return new Terminal(flags, undefined)
    const { ProgressBar } = await import('./progress-bar.js')
    return new Terminal(flags, await ProgressBar.open())
  }

  readonly progress = (progress: Progress): void => this.bar?.show(progress)

  clearProgress(): void {
    this.bar?.clear()
  }

  inform(line: Message): void {
    if (!this.flags.quiet) this.write(process.stderr, [spell(line)])
  }

  warn(messages: Message[]): void {
    const lines = messages.map((message) => spell(message))
    this.warnings.push(...lines)
    this.write(
      process.stderr,
      lines.map((line) => `warning: ${line}`),
    )
  }

  /** The command's result: the object under `--json`, else the lines. */
  result(json: object, lines: string[]): void {
    this.write(
      process.stdout,
      this.flags.json ? [JSON.stringify({ ...json, warnings: this.warnings })] : lines,
    )
  }

  /**
   * For a result too long to hold: writes a piece of it, with a line's end between any two texts.
   * Resolves once it is out, to whether anyone still reads.
   */
  async resultPiece(texts: string[]): Promise<boolean> {
    this.clearProgress()
    const text = texts.map(printable).join('\n')
    const error = await new Promise((resolve) => process.stdout.write(text, resolve))
    // A write that ends at once would never let Ctrl-C be heard.
    await setImmediate()
    return !error
  }

  private write(stream: NodeJS.WriteStream, lines: string[]): void {
    if (lines.length === 0) return
    this.clearProgress()
    stream.write(`${lines.map(printable).join('\n')}\n`)
  }
}

/** In columns of the terminal, of which a Chinese character takes two and an accent none. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length
  const stringWidth: typeof import('string-width') = createRequire(import.meta.url)('string-width')
  return stringWidth(text)
}

/** Lines up rows in columns; those that `alignRight` lists are flush right. */
export function table(rows: string[][], alignRight: number[] = []): string[] {
  const cells = rows.map((row) => row.map(printable))
  const widths = (cells[0] ?? []).map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, widthOf(row[column])), 0),
  )
  const pad = (cell: string, column: number) => {
    const gap = ' '.repeat(widths[column] - widthOf(cell))
    return alignRight.includes(column) ? gap + cell : cell + gap
  }
  return cells.map((row) => row.map(pad).join('  ').trimEnd())
}

export function formatSeconds(seconds: number): string {
  return seconds < 1
    ? `${Math.max(1, Math.round(1000 * seconds))} ms`
    : `${seconds.toFixed(seconds < 100 ? 2 : 0)} s`
}
