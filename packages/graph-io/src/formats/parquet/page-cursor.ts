// Decodes a column chunk, page by page.

import { type File, MIB } from '@graphmill/runtime/internal'
import { BlockStream, heldBytes, streamRoom } from '../../columnar/block-stream.js'
import {
  Booleans,
  CURSOR_ROOM,
  Cursor,
  EMPTY_LIST,
  NULL,
  RUN_ENTRIES,
} from '../../columnar/cursor.js'
import type { OpenColumn } from '../../columnar/table.js'
import { damaged } from '../../columnar/undecodable.js'
import { type Region, roomFor } from '../../columnar/workspace.js'
import { type Dictionary, encodingOf, plainValues, type Values } from './encodings.js'
import { HybridDecoder, malformedValues, PageReader } from './integers.js'
import { checkPage, type Page, type PageChunk, pagesOf, type Storage } from './pages.js'

const bitsFor = (level: number) => 32 - Math.clz32(level)

/** A first-version page does not say how long its levels are. This is well above what writers need. */
function mostLevelBytes(
  { levelBytes, block, entries }: Page,
  { valueLevel, listLevel }: Storage,
): number {
  if (levelBytes) return levelBytes[0] + levelBytes[1]
  const bits = bitsFor(valueLevel) + Number(listLevel > 0)
  return bits === 0
    ? 0
    : Math.min(block.size, bits * Math.min(2 * entries + 64, MIB + Math.ceil(entries / 4)))
}

/** What a cursor needs for a chunk's first `entries`. */
export function chunkRoom(chunk: PageChunk, file: File, entries: number): number {
  let [dictionary, largest, seen] = [0, 0, 0]
  for (const page of pagesOf(chunk, file)) {
    if (page.isDictionary) {
      dictionary = streamRoom(page.block, file, true) + roomFor(8 * page.entries) + Booleans.ROOM
      continue
    }
    const { room, isScattered } = encodingOf(page.encoding)
    const levels = roomFor(mostLevelBytes(page, chunk.storage), 0)
    largest = Math.max(largest, room + levels + streamRoom(page.block, file, isScattered))
    seen += page.entries
    if (seen >= entries) break
  }
  return CURSOR_ROOM + roomFor(4 * RUN_ENTRIES, 4 * RUN_ENTRIES) + dictionary + largest
}

/** Entries are decoded only as far as they are used, so the first rows of a column cost little. */
function openDictionary(page: Page, { width }: Storage, region: Region): Dictionary {
  checkPage(page, region.file)
  const reader = new PageReader(region.workspace, new BlockStream(page.block, region, true))
  const values = plainValues({ reader, width, region })
  const spans = region.words(2 * page.entries)
  let known = 0
  return (index) => {
    if (index >= page.entries) throw damaged('it refers beyond its dictionary')
    while (known <= index) known += values(spans.subarray(2 * known), index + 1 - known)
    return spans.byteOffset
  }
}

class PageCursor extends Cursor {
  private readonly storage: Storage
  private readonly pages: Iterator<Page, undefined>
  private dictionary: Dictionary | undefined
  private upcoming: Page | undefined
  /** The page's entries whose levels have not been read. */
  private left = 0
  private repetitions: HybridDecoder | undefined
  private definitions: HybridDecoder | undefined
  private values: Values = () => 0
  /** Levels that are read ahead of their values. */
  private readonly levels: Uint32Array
  private readonly repetitionLevels: Uint32Array
  private levelsAt = 0
  private levelsEnd = 0
  private areAllThere = true

  constructor(
    chunk: PageChunk,
    private readonly region: Region,
  ) {
    super(region)
    this.storage = chunk.storage
    this.levels = region.words(RUN_ENTRIES)
    this.repetitionLevels = region.words(RUN_ENTRIES)
    this.pages = pagesOf(chunk, region.file)
  }

  protected decodeRun(): number {
    if (this.levelsAt === this.levelsEnd && !this.readLevels()) return 0
    const { levelsAt } = this
    const count = this.areAllThere
      ? this.values(this.spans, this.levelsEnd - levelsAt)
      : this.readWithGaps()
    if (this.repetitions)
      this.repeats.set(this.repetitionLevels.subarray(levelsAt, levelsAt + count))
    this.levelsAt += count
    return count
  }

  protected override leap(rows: number): number {
    let skipped = this.left + this.levelsEnd - this.levelsAt
    if (skipped > rows) return 0
    this.left = this.levelsAt = this.levelsEnd = 0
    for (let page = this.peek(); page && skipped + page.entries <= rows; page = this.peek()) {
      skipped += page.entries
      this.upcoming = undefined
    }
    return skipped
  }

  /** The next data page. */
  private peek(): Page | undefined {
    this.upcoming ??= this.pages.next().value
    if (this.upcoming?.isDictionary) {
      this.dictionary = openDictionary(this.upcoming, this.storage, this.region)
      this.upcoming = this.pages.next().value
    }
    return this.upcoming
  }

  private readLevels(): boolean {
    while (this.left === 0) {
      const page = this.peek()
      if (!page) return false
      this.upcoming = undefined
      if (page.entries > 0) this.open(page)
    }
    const { definitions, repetitions } = this
    const { valueLevel } = this.storage
    const count = Math.min(RUN_ENTRIES, this.left)
    if (repetitions && repetitions.read(this.repetitionLevels, count) > 1) throw malformedValues()
    this.areAllThere = !definitions || definitions.skipsRun(valueLevel, count)
    if (definitions && !this.areAllThere && definitions.read(this.levels, count) > valueLevel)
      throw malformedValues()
    this.left -= count
    this.levelsAt = 0
    this.levelsEnd = count
    return true
  }

  private readWithGaps(): number {
    const { spans } = this
    const { valueLevel, listLevel } = this.storage
    const levels = this.levels.subarray(this.levelsAt, this.levelsEnd)
    let wanted = 0
    for (let i = 0; i < levels.length; i++) if (levels[i] === valueLevel) wanted++
    let found = wanted > 0 ? this.values(spans, wanted) : 0
    if (found === levels.length) return found
    let count = 0
    for (let left = found; count < levels.length; count++)
      if (levels[count] === valueLevel && left-- === 0) break
    for (let i = count - 1; i >= found; i--) {
      const isThere = levels[i] === valueLevel
      const gap = levels[i] === listLevel - 1 ? EMPTY_LIST : NULL
      if (isThere) found--
      spans[2 * i + 1] = isThere ? spans[2 * found + 1] : gap
      spans[2 * i] = isThere ? spans[2 * found] : gap
    }
    return count
  }

  private open(page: Page): void {
    const { storage, dictionary } = this
    const region = this.region.borrow()
    const { workspace } = region
    checkPage(page, region.file)
    const encoding = encodingOf(page.encoding)
    const reader = new PageReader(
      workspace,
      new BlockStream(page.block, region, encoding.isScattered),
    )
    let [position, spare] = [page.position, mostLevelBytes(page, storage)]
    const openLevels = (level: number, statedBytes: number | undefined) => {
      const bytes = statedBytes ?? (level > 0 ? reader.integer(4) : 0)
      if (bytes > spare) throw malformedValues()
      const start = region.take(bytes)
      if (statedBytes !== undefined) region.read(start, position, bytes)
      else
        for (let done = 0; done < bytes; done += MIB) {
          const some = Math.min(MIB, bytes - done)
          workspace.copy(start + done, reader.take(some), some)
        }
      position += bytes
      spare -= bytes
      return level > 0
        ? new HybridDecoder(new PageReader(workspace, heldBytes(start, bytes)), bitsFor(level))
        : undefined
    }
    this.repetitions = openLevels(Math.min(1, storage.listLevel), page.levelBytes?.[0])
    this.definitions = openLevels(storage.valueLevel, page.levelBytes?.[1])
    // A page of nulls may have nothing where its values would start.
    this.values = (spans, most) => {
      this.values = encoding.open({ reader, width: storage.width, region, dictionary })
      return this.values(spans, most)
    }
    this.left = page.entries
  }
}

export const openColumn: OpenColumn<PageChunk> = (region) => (chunk) =>
  new PageCursor(chunk, region.borrow())
