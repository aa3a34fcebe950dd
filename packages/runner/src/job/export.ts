// Writes a graph to a file, perhaps with the values of some algorithms as attributes of its vertices.

import type { ExportReport } from '@graphmill/graph-io'
import {
  exportBytes,
  exportFormat,
  type ResultColumn,
  refuseValuesBeside,
} from '@graphmill/graph-io/internal'
import type { StoreReader } from '@graphmill/shard-format'
import type { Attribute } from '@graphmill/shard-format/internal'
import type { FrontEnd } from './front-end.js'
import { Outputs, refuseToOverwrite } from './outputs.js'
import type { Request } from './request.js'
import { withValuesOf } from './run.js'
import type { Session } from './session.js'

export async function exportWith(
  session: Session,
  { path, format }: { path: string; format?: string },
  requests: Request[],
  front: Omit<FrontEnd<void>, 'bytesFor' | 'show'>,
): Promise<ExportReport> {
  const { signal, onProgress } = front
  refuseToOverwrite(path, session.inputs)
  const options = { format: exportFormat(path, format), signal, onProgress }
  if (requests.length === 0) return session.export(path, options)
  refuseValuesBeside(path, options.format)
  const silent = { ...front, bytesFor: () => 0, show: async () => {} }
  const outputs = requests.map(() => new Outputs({}, []))
  const last = { what: 'Exporting', bytesWith: exportBytes(session.store, options.format) }
  return withValuesOf(session, requests, silent, outputs, last, (columns) => {
    const attributes = columns.map((column) => asAttribute(column, session))
    return session.export(path, { ...options, attributes })
  })
}

/** No format has infinite integers, so a vertex that is unreachable has no value. */
function asAttribute({ name, kind, at }: ResultColumn, graph: { store: StoreReader }): Attribute {
  if (kind === 'vertex')
    return {
      name,
      type: 'text',
      at: (rank) => (at(rank) < 0 ? undefined : graph.store.ids.nameOf(at(rank))),
    }
  const isWhole = kind === 'integer' || undefined
  return {
    name,
    type: 'number',
    isWhole,
    at: (rank) => (Number.isFinite(at(rank)) ? at(rank) : undefined),
  }
}
