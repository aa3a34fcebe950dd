// The loops that run a GraphSlice program's separators. Each program gets its own compiled copy (see
// `specialise`), so they refer to nothing outside themselves.

import type { AnySliceProgram } from '@graphmill/engine/internal'
import type { Slice } from '../slice/slice.js'
import type { Form } from './api-values.js'
import type { Mailbox, Put, PutRecord, Work } from './message-loops.js'

export interface Views {
  run: unknown
  edgeAt(separator: number, edge: number): unknown
  separatorAt(separator: number): unknown
  numberOf(value: unknown, what: string): number
}

export function apiSeparatorLoop(
  program: AnySliceProgram,
  views: Views,
  put: Put,
  box: Mailbox,
  work: Work,
  slice: Slice,
) {
  const { edgeCompute = null, separate = null } = program
  const { run, edgeAt, separatorAt, numberOf } = views
  return (from: number, to: number): void => {
    const { offsets, ends, slots } = slice
    const { mail } = box
    const { keys, values, base } = work
    for (let i = from; i < to; i++) {
      const separator = base + keys[i]
      const separation = values[i]
      const [start, end] = [offsets[separator], ends[separator]]
      if (separate !== null) {
        if (start < end) separate(separatorAt(separator), separation, run)
        continue
      }
      for (let edge = start; edge < end; edge++) {
        const message =
          edgeCompute === null ? separation : edgeCompute(separation, edgeAt(separator, edge), run)
        if (message !== null)
          put(
            mail,
            slots[edge] | 0,
            numberOf(message, 'what edgeCompute returns, unless it is null,'),
          )
      }
    }
  }
}

/** The same, where messages or separations are records. */
export function recordSeparatorLoop(
  program: AnySliceProgram,
  views: Views & { separation: Form; returned: Form },
  put: PutRecord,
  box: Mailbox,
  work: Work,
  slice: Slice,
) {
  const { edgeCompute = null, separate = null } = program
  const { run, edgeAt, separatorAt } = views
  const { width, read } = views.separation
  const { write } = views.returned
  const row = new Float64Array(views.returned.width)
  return (from: number, to: number): void => {
    const { offsets, ends, slots } = slice
    const { mail } = box
    const { keys, values, base } = work
    for (let i = from; i < to; i++) {
      const separator = base + keys[i]
      const [start, end] = [offsets[separator], ends[separator]]
      if (edgeCompute === null && separate === null) {
        for (let edge = start; edge < end; edge++) put(mail, slots[edge] | 0, values, i * width)
        continue
      }
      // A change would reach just those edges that happen to share the separator.
      const separation = Object.freeze(read(values, i * width))
      if (separate !== null && start < end) separate(separatorAt(separator), separation, run)
      for (let edge = start; edgeCompute !== null && edge < end; edge++) {
        const message = edgeCompute(separation, edgeAt(separator, edge), run)
        if (message === null) continue
        write(message, row, 0)
        put(mail, slots[edge] | 0, row, 0)
      }
    }
  }
}
