import { isUtf8 } from 'node:buffer'
import { formatBytes, KIB, type Message, option, say } from '@graphmill/runtime/internal'
import { COMMA, isBlank, isLineEnd, LF } from '../base/bytes.js'
import { MAX_LINE_BYTES } from '../base/limits.js'
import { type FaultError, malformed, readAgain } from '../files/faults.js'
import { type Input, NotYetArrived, readInto } from '../files/input.js'

const FIRST_READ_BYTES = 32 * KIB
const READ_BYTES = 256 * KIB
export const LARGEST_WINDOW_BYTES = MAX_LINE_BYTES + READ_BYTES + 1

/**
 * A window on a range of text. `bytes[at, limit)` is valid UTF-8 and ends with a line end or, when
 * cut by tokens, a separator. Parsing loops therefore need no check for the end of the window.
 * Cut by characters, for text that need not have lines or blanks, it may end anywhere.
 */
export class Scanner {
  at = 0
  limit = 0
  private filled = 0
  /** File offset of `bytes[0]`. */
  private base = 0
  private position = 0
  private end = 0
  private readBytes = FIRST_READ_BYTES

  constructor(
    readonly input: Input,
    private readonly unit: 'lines' | 'tokens' | 'characters',
    /** It is replaced if it is too small for a line. */
    public bytes: Buffer = Buffer.allocUnsafeSlow(2 * READ_BYTES),
  ) {
    this.seek(input.start, input.end)
  }

  seek(start: number, end: number): void {
    this.at = this.limit = this.filled = 0
    this.base = this.position = start
    this.end = end
  }

  offsetOf(index: number): number {
    return this.base + index
  }

  /** Whether the window reaches the end of the input. */
  get isAtEnd(): boolean {
    return this.position === this.input.end && this.limit === this.filled && !this.input.isGrowing
  }

  fault(index: number, message: Message): FaultError {
    return malformed(this.input, this.offsetOf(index), message)
  }

  /** Extends the window, keeping all from `at` on. Returns false at the end of the range. */
  refill(): boolean {
    this.bytes.copyWithin(0, this.at, this.filled)
    this.base += this.at
    this.filled -= this.at
    this.limit -= this.at
    this.at = 0
    const checked = this.limit
    while (this.limit === checked) {
      if (this.position < this.end) this.readMore()
      else if (this.input.isGrowing && this.end === this.input.end) throw new NotYetArrived()
      else if (this.filled === checked && !this.needsLineEnd(checked)) return false
      else {
        this.bytes[this.filled++] = LF
        this.limit = this.filled
      }
    }
    this.validate(checked)
    return true
  }

  /** For a quote that is still open at the end of the range. */
  unclosedQuote(index: number): FaultError {
    if (this.end < this.input.end)
      return readAgain(this.input, this.offsetOf(index), { serial: true })
    return this.fault(
      index,
      say`a quote opens here and never closes. Close it, or pass ${option('quotes', false)} if quotes are part of the text.`,
    )
  }

  private needsLineEnd(length: number): boolean {
    return length > 0 && !isLineEnd(this.bytes[length - 1])
  }

  private readMore(): void {
    const { filled, input } = this
    if (filled > MAX_LINE_BYTES) {
      throw this.fault(
        0,
        say`a ${this.unit === 'lines' ? 'row' : 'value'} is longer than the limit of ${formatBytes(MAX_LINE_BYTES)}. Check for an unclosed quote, or name the format with ${option('format')}.`,
      )
    }
    const length = Math.min(this.readBytes, this.end - this.position)
    this.readBytes = READ_BYTES
    if (filled + length >= this.bytes.length) {
      const larger = Buffer.allocUnsafeSlow(LARGEST_WINDOW_BYTES)
      this.bytes.copy(larger, 0, 0, filled)
      this.bytes = larger
    }
    const { bytes } = this
    const into = bytes.subarray(filled, filled + length)
    readInto(input, into, this.position)
    this.position += length
    this.filled += length
    if (this.unit === 'characters') {
      // The last character may be incomplete, unless it is ASCII.
      let cut = this.filled - 1
      while (cut > this.limit && cut > this.filled - 4 && (bytes[cut] & 0xc0) === 0x80) cut--
      this.limit = bytes[cut] < 0x80 ? cut + 1 : cut
      return
    }
    const byToken = this.unit === 'tokens'
    for (let cut = this.filled; cut > filled; cut--) {
      const byte = bytes[cut - 1]
      if (isLineEnd(byte) || (byToken && (isBlank(byte) || byte === COMMA))) {
        this.limit = cut
        return
      }
    }
  }

  private validate(from: number): void {
    const fresh = this.bytes.subarray(from, this.limit)
    const zero = fresh.indexOf(0)
    if (zero >= 0) {
      throw this.fault(
        from + zero,
        say`there is a zero byte, so the file is damaged or not text. Name a binary format with ${option('format')}, or UTF-16 with ${option('encoding')}.`,
      )
    }
    if (isUtf8(fresh)) return
    // Decoding puts U+FFFD for the first bad byte, which is where the two first differ.
    const decoded = Buffer.from(fresh.toString())
    const bad = Math.max(
      0,
      fresh.findIndex((byte, i) => byte !== decoded[i]),
    )
    throw readAgain(this.input, this.offsetOf(from + bad), { notUtf8: this.input.name })
  }
}
