// All that the commands print. Results go to standard output, everything else to standard error,
// and no character of a user's reaches either unless it is printable.

import { type Progress, UsageError } from '@graphmill/runtime'
import { type Message, printable, spell } from '@graphmill/runtime/internal'
import type { CommonFlags } from './options.js'
import { forEachChunk, jsonObject, LINE_END, type Pacing, type Printout } from './printout.js'
import type { ProgressBar } from './progress-bar.js'

export class Terminal {
  readonly warnings: string[] = []

  private constructor(
    private readonly flags: CommonFlags,
    private readonly bar: ProgressBar | undefined,
  ) {}

  static async open(flags: CommonFlags): Promise<Terminal> {
    if (flags.sendsData && flags.json)
      throw new UsageError(
        '--json cannot share standard output with the data. Name a file in place of -, or leave --json out.',
      )
    const isShared = flags.sendsData && process.stdout.isTTY
    if (!process.stderr.isTTY || flags.quiet || isShared) return new Terminal(flags, undefined)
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
    if (!this.results) return
    this.write(
      this.results,
      this.flags.json ? [JSON.stringify({ ...json, warnings: this.warnings })] : lines,
    )
  }

  /** The same for one that may be too long to hold. It is made no faster than it is read, and only while it is. */
  async longResult(json: object, text: Printout, pacing: Pacing): Promise<void> {
    const { warnings, results } = this
    if (!results) return
    function* jsonLine(): Printout {
      yield* jsonObject({ ...json, warnings }).printout
      yield LINE_END
    }
    await forEachChunk(this.flags.json ? jsonLine() : text, pacing, async (chunk) => {
      this.clearProgress()
      return !(await new Promise((resolve) => results.write(chunk, resolve)))
    })
  }

  /** Beside data on standard output, a result is only a remark. */
  private get results(): NodeJS.WriteStream | undefined {
    if (!this.flags.sendsData) return process.stdout
    return this.flags.quiet ? undefined : process.stderr
  }

  private write(stream: NodeJS.WriteStream, lines: string[]): void {
    if (lines.length === 0) return
    this.clearProgress()
    stream.write(`${lines.map(printable).join('\n')}\n`)
  }
}

export function formatSeconds(seconds: number): string {
  return seconds < 1
    ? `${Math.max(1, Math.round(1000 * seconds))} ms`
    : `${seconds.toFixed(seconds < 100 ? 2 : 0)} s`
}
