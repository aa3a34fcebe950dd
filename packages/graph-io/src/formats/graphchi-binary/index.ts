// GraphChi's binary edge list: a 32-bit source and target for each edge, then perhaps an f32 value.

import { File, formatCount, option, say } from '@graphmill/runtime/internal'
import { defineFormat } from '../../contract/format.js'
import { type Plan, type PlanContext, partOf, type Reader } from '../../contract/plan.js'
import type { ExportJob } from '../../contract/writer.js'
import { malformedFile } from '../../files/faults.js'
import type { Input } from '../../files/input.js'
import { chosenWeighted, firstWords, otherColumns, writeWords } from '../common/binary.js'
import { eachEdge, everyWeight } from '../common/write.js'

const RECORDS_PER_READ = 2 ** 15
/** As an integer, every float above 1e-29 is at least this; few ids are. */
const FLOAT_BITS = 2 ** 28

async function plan({ name, opener, options, warn }: PlanContext): Promise<Plan> {
  const input = await opener.bytes(name)
  const chosen = chosenWeighted(options)
  const weighted = chosen ?? (input.end % 12 === 0 && everyThirdWordIsFloat(input))
  if (input.end % (weighted ? 12 : 8) !== 0) {
    throw malformedFile(
      input,
      say`${formatCount(input.end)} bytes are no whole number of ${weighted ? 12 : 8}-byte edges. Check that the file is whole, or pass ${otherColumns(weighted)}${weighted ? '' : ' if each edge has a value'}.`,
    )
  }
  if (chosen === undefined && input.end > 0 && input.end % 24 === 0) {
    warn(
      say`Nothing says whether the edges of ${input.name} have values; they were read ${weighted ? 'with' : 'without'}. Pass ${otherColumns(weighted)} for the other reading.`,
    )
  }
  return {
    description: "GraphChi's binary edge list",
    weighted,
    parts: [partOf(graphChiBinaryReader, input, { words: weighted ? 3 : 2 })],
  }
}

function everyThirdWordIsFloat(input: Input): boolean {
  const words = firstWords(input, 3 * 1024)
  const fits = (word: number, i: number) =>
    i % 3 === 2 ? word === 0 || word >= FLOAT_BITS : word < FLOAT_BITS
  return words.every(fits) && words.some((word) => word >= FLOAT_BITS)
}

const graphChiBinaryReader: Reader<{ words: number }> = {
  name: 'graphchi-binary',
  read({ input, sink, tally, thread }, { words }) {
    const ids = new Uint32Array(RECORDS_PER_READ * words)
    const values = new Float32Array(ids.buffer)
    File.with(input.path, 'read', (file) => {
      for (
        let start = thread.claim() * ids.byteLength;
        start < input.end;
        start = thread.claim() * ids.byteLength
      ) {
        const length = file.readUpTo(ids, start) / 4
        for (let i = 0; i + words <= length; i += words) {
          const weight = words === 3 ? values[i + 2] : 1
          if (Number.isNaN(weight)) {
            throw malformedFile(
              input,
              say`the value at byte ${start + 4 * (i + 2)} is not a number. Pass ${option('columns', [1, 2])} if the edges have no values.`,
            )
          }
          sink.addEdge(ids[i], ids[i + 1], weight)
          tally.entries++
        }
        thread.progress('reading', start, input.end)
      }
    })
  },
}

function write(job: ExportJob): Promise<void> {
  const { graph } = job
  if (!everyWeight(job, (weight) => Math.fround(weight) === weight))
    job.warn("The weights were rounded to the 32-bit floats of GraphChi's binary format.")
  const writer = job.create(job.path)
  const edges = eachEdge(job, writer, (from, to, weight) => [from, to, weight])
  const width = graph.weights ? 3 : 2
  const float = new Float32Array(1)
  const floatBits = new Uint32Array(float.buffer)
  let edge: number[] = []
  return writeWords(writer, width * graph.edges, (index) => {
    if (index % width === 0) edge = edges.next().value
    float[0] = edge[2]
    return index % width === 2 ? floatBits[0] : edge[index % width]
  })
}

export const graphChiBinary = defineFormat({
  name: 'graphchi-binary',
  extensions: ['bin', 'binedgelist'],
  accepts: ['columns', 'bipartite'],
  isBinary: true,
  recognise: {
    byBytes: ({ head, encoding }, { isNamed }) =>
      isNamed && (head.length === 0 || (head.includes(0) && !encoding?.markBytes)),
  },
  plan,
  readers: [graphChiBinaryReader],
  writer: {
    isBinary: true,
    numbersFrom: 0,
    losesIsolated: true,
    weights: '32 bits',
    readsAsDirected: () => true,
    readBack: ({ graph }) => ({ columns: graph.weights ? [1, 2, 3] : [1, 2] }),
    write,
  },
})
