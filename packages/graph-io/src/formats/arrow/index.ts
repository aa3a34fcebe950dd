// Arrow IPC, as a file (which is Feather's second version) or a stream. ../../columnar makes edges of its columns.

import { columnarReading } from '../../columnar/format.js'
import { defineFormat } from '../../contract/format.js'

/** In hex: a file, Feather's first version, or a stream with a short message whose root is near. */
const MAGIC = /^(4152524f57310000|4645413100000000|f{8}.{6}00..000000)/

export const arrow = defineFormat({
  name: 'arrow',
  extensions: ['arrow', 'feather', 'ipc', 'arrows'],
  recognise: {
    byBytes: ({ head, encoding }, { isNamed }) =>
      MAGIC.test(head.toString('hex', 0, 12)) ||
      (isNamed && head.includes(0) && !encoding?.markBytes),
  },
  ...columnarReading(
    'Arrow',
    () => import('./open-table.js'),
    () => import('./batch-cursor.js'),
  ),
  writer: {
    losesIsolated: true,
    isBinary: true,
    gzip: 'never',
    write: async (job) => (await import('./write-edges.js')).writeEdges(job),
  },
})
