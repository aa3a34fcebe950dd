// Ligra's binary form: NAME.config holds n as text, NAME.idx n offsets of 32 or 64 bits, NAME.adj
// the 32-bit targets and then, if weighted, as many 32-bit weights. Nothing says whether it is.

import { existsSync } from 'node:fs'
import { InputError } from '@graphmill/runtime'
import { File, formatCount, KIB, option, say } from '@graphmill/runtime/internal'
import { arcCount, MAX_VERTICES } from '@graphmill/shard-format/internal'
import { defineFormat } from '../../contract/format.js'
import { type Plan, type PlanContext, partOf, type Reader } from '../../contract/plan.js'
import type { ExportJob } from '../../contract/writer.js'
import { malformed, malformedFile } from '../../files/faults.js'
import { extensionOf, type Input, readHead, withoutGzipSuffix } from '../../files/input.js'
import type { InputOpener } from '../../files/opener.js'
import {
  chosenWeighted,
  firstWords,
  otherColumns,
  wordReader,
  writeWords,
} from '../common/binary.js'
import { everyWeight, isInt32 } from '../common/write.js'

const EXTENSIONS = ['config', 'idx', 'adj'] as const
const PROBED_ARCS = 4096

interface BinaryLayout {
  index: Input
  vertices: number
  arcs: number
  offsetBytes: number
  weighted: boolean
}

/** The three files, given any one of them or their common stem. */
function filesOf(name: string, { tree }: InputOpener): string[] | undefined {
  const isPart = EXTENSIONS.some((extension) => extension === extensionOf(name))
  const files = EXTENSIONS.map((extension) =>
    tree.companionOf(isPart ? name : `${name}.adj`, extension),
  )
  return files.every((file) => file !== undefined) ? files : undefined
}

async function planLigraBinary({ name, opener, options, warn }: PlanContext): Promise<Plan> {
  const files = filesOf(name, opener)
  if (!files)
    throw new InputError(
      `${name}: Ligra's binary format needs NAME.config, NAME.idx and NAME.adj side by side.`,
    )
  const config = await opener.bytes(files[0])
  const index = await opener.bytes(files[1])
  const targets = await opener.bytes(files[2])
  // Ligra reads only the number; our own export adds the word.
  const [count, word] = readHead(config, KIB).toString().trim().split(/\s+/)
  const vertices = /^\d+$/.test(count) ? Number(count) : -1
  if (vertices < 0 || vertices > MAX_VERTICES)
    throw malformed(config, 0, 'the file must hold the number of vertices.')
  const offsetBytes = [4, 8].find((bytes) => bytes * vertices === index.end)
  if (!offsetBytes) {
    throw malformedFile(
      index,
      `${formatCount(index.end)} bytes are not one offset for each of ${formatCount(vertices)} vertices. Check that the file is whole.`,
    )
  }

  const words = targets.end / 4
  let weighted = chosenWeighted(options) ?? { weighted: true, unweighted: false }[word]
  if (weighted === undefined) {
    const last =
      vertices > 0 ? readHead({ ...index, start: index.end - offsetBytes }, 8) : Buffer.alloc(4)
    const lastOffset = last.readUIntLE(0, Math.min(6, last.length))
    const couldBe = words > 0 && words % 2 === 0 && lastOffset <= words / 2
    weighted = couldBe && !isOneList({ ...targets, start: 4 * lastOffset }, vertices)
    if (couldBe) {
      warn(
        say`Nothing says whether ${targets.name} ends with weights; it was read ${weighted ? 'with' : 'without'} them. Pass ${otherColumns(weighted)} for the other reading.`,
      )
    }
  }
  const arcs = weighted ? words / 2 : words
  if (!Number.isInteger(arcs) || (vertices === 0 && arcs > 0)) {
    throw malformedFile(
      targets,
      'its length does not fit the other two files. Check that it is whole.',
    )
  }
  return {
    description: "Ligra's binary format",
    weighted,
    declared: { first: 0, counts: [vertices] },
    parts: [partOf(ligraBinaryReader, targets, { index, vertices, arcs, offsetBytes, weighted })],
  }
}

/** Whether the words could all be the last vertex's neighbours: distinct, and each a vertex. */
function isOneList(tail: Input, vertices: number): boolean {
  const words = firstWords(tail, PROBED_ARCS)
  return (
    tail.end - tail.start <= 4 * vertices &&
    words.every((word) => word < vertices) &&
    new Set(words).size === words.length
  )
}

const ligraBinaryReader: Reader<BinaryLayout> = {
  name: 'ligra-binary',
  serial: true,
  read({ input, sink, tally, thread }, { index, vertices, arcs, offsetBytes, weighted }) {
    File.with(index.path, 'read', (indexFile) =>
      File.with(input.path, 'read', (file) => {
        const offsetWord = wordReader(indexFile, 0, index.end)
        const nextTarget = wordReader(file, 0, 4 * arcs)
        const nextWeight = wordReader(file, 4 * arcs, input.end)
        const nextOffset = (vertex: number, least: number, most: number) => {
          if (vertex === vertices) return arcs
          const offset = offsetBytes === 4 ? offsetWord() : offsetWord() + offsetWord() * 2 ** 32
          if (offset >= least && offset <= most) return offset
          throw malformedFile(
            index,
            `the offset of vertex ${vertex} is out of order or beyond the edges. Check that all three files are whole.`,
          )
        }
        for (let vertex = 0, arc = nextOffset(0, 0, 0); vertex < vertices; vertex++) {
          for (const end = nextOffset(vertex + 1, arc, arcs); arc < end; arc++) {
            const target = nextTarget()
            if (target >= vertices) {
              throw malformedFile(
                input,
                say`edge ${arc} leads to ${target}, which is no vertex. If the file has weights, pass ${option('columns', [1, 2, 3])}.`,
              )
            }
            sink.addEdge(vertex, target, weighted ? nextWeight() | 0 : 1)
            if (arc % 2 ** 16 === 0) {
              thread.throwIfStopped()
              thread.progress('reading', arc, arcs)
            }
          }
        }
        tally.entries = arcs
      }),
    )
  },
}

async function write(job: ExportJob): Promise<void> {
  const { graph, out } = job
  if (!everyWeight(job, isInt32)) {
    throw new InputError(
      "Ligra's binary format holds only 32-bit whole weights, and this graph has others. Choose another format.",
    )
  }
  const stem = withoutGzipSuffix(job.path).replace(/\.(config|idx|adj)$/i, '')
  const arcs = arcCount(graph)
  const config = `${graph.vertices}\n${graph.weights ? 'weighted' : 'unweighted'}\n`
  await job.create(`${stem}.config`).writeText([config])
  // As Ligra does, offsets take 64 bits only when the edges need it.
  const index = job.create(`${stem}.idx`)
  const halves = (i: number) =>
    i % 2 ? Math.floor(out.start((i - 1) / 2) / 2 ** 32) : out.start(i / 2)
  if (arcs < 2 ** 31) await writeWords(index, graph.vertices, out.start)
  else await writeWords(index, 2 * graph.vertices, halves)
  const targets = job.create(`${stem}.adj`)
  await writeWords(targets, arcs, out.target)
  if (graph.weights) await writeWords(targets, arcs, out.weight)
}

export const ligraBinary = defineFormat({
  name: 'ligra-binary',
  extensions: ['config', 'idx'],
  accepts: ['columns'],
  isBinary: true,
  recognise: {
    byFiles: ({ name, opener, isNamed }) =>
      (isNamed || extensionOf(name) === 'adj' || !existsSync(name)) && !!filesOf(name, opener),
    byBytes: ({ head, encoding }, { isNamed }) => isNamed && head.includes(0) && !encoding,
  },
  plan: planLigraBinary,
  readers: [ligraBinaryReader],
  writer: {
    isBinary: true,
    hasSeveralFiles: true,
    numbersFrom: 0,
    weights: '32 bits',
    readsAsDirected: () => true,
    write,
  },
})
