// A user's graph as the only text that GAP reads: two small integers on each line, and nothing else.

import { File, MIB } from '@graphmill/runtime/internal'
import { writeLines } from '../files.js'
import { type BenchGraph, withStore } from '../graphs.js'
import type { Lab } from '../lab.js'

const NAME = 'plain.el'
const COMMENTS = /^[#%].*\n/gm
const OTHER_LINE = /^(?!\d{1,9}[ \t]+\d{1,9} *$)./m

/** Returns false if more than comments would have to go. */
function copyWithoutComments(from: File, to: File): boolean {
  const buffer = Buffer.alloc(4 * MIB)
  for (let [read, written] = [0, 0]; ; ) {
    const length = from.readUpTo(buffer, read)
    const end = length < buffer.length ? length : buffer.lastIndexOf('\n') + 1
    const lines = buffer.toString('latin1', 0, end).replaceAll('\r', '').replace(COMMENTS, '')
    if (length === 0) return true
    if (end === 0 || OTHER_LINE.test(lines)) return false
    to.write(Buffer.from(lines, 'latin1'), written)
    read += end
    written += lines.length
  }
}

/** The file's own lines if they are such, and else the merged edges, numbered in id order. */
export function plainEdgeList(lab: Lab, { file, store, info }: BenchGraph): string {
  const isCopied =
    info.ids.sides.length === 1 &&
    File.with(file, 'read', (from) =>
      File.with(lab.path(NAME), 'create', (to) => copyWithoutComments(from, to)),
    )
  if (isCopied) return NAME
  withStore(lab, store, (opened) =>
    writeLines(lab, NAME, info.vertices, (vertex) => {
      const lines: string[] = []
      opened.forEachEdge(vertex, 'out', (other) => {
        if (info.directed || vertex <= other)
          lines.push(`${opened.rankOfVertex(vertex)} ${opened.rankOfVertex(other)}`)
      })
      return lines.join('\n')
    }),
  )
  return NAME
}
