// Ligra's binary form: NAME.config holds n as text, NAME.idx n offsets of 32 or 64 bits, NAME.adj
// the 32-bit targets and then, if weighted, as many 32-bit weights. Nothing says whether it is.

import { File, formatCount, InputError, KIB } from '@graphmill/runtime/internal'
import { MAX_VERTICES } from '@graphmill/shard-format/internal'
import { type Input, readHead } from '../input/input.js'
import { companionOf } from '../input/opener.js'
import { malformed } from '../input/snags.js'
import { StreamReader } from '../input/stream-reader.js'
import { type Plan, type PlanContext, partOf, type Reader } from '../plan.js'
import { chosenWeighted } from './binary-columns.js'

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
export function ligraBinaryFiles(name: string): string[] | undefined {
  const isPart = /\.(config|idx|adj)(\.gz)?$/i.test(name)
  const files = EXTENSIONS.map((extension) => companionOf(isPart ? name : `${name}.adj`, extension))
  return files.every((file) => file !== undefined) ? files : undefined
}

export async function planLigraBinary({ name, opener, options, note }: PlanContext): Promise<Plan> {
  const files = ligraBinaryFiles(name)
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
    throw malformed(
      index,
      undefined,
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
      note(
        `Nothing says whether ${targets.name} ends with weights; it was read ${weighted ? 'with' : 'without'} them. Pass --columns ${weighted ? '1,2' : '1,2,3'} for the other reading.`,
      )
    }
  }
  const arcs = weighted ? words / 2 : words
  if (!Number.isInteger(arcs) || (vertices === 0 && arcs > 0)) {
    throw malformed(
      targets,
      undefined,
      'its length does not fit the other two files. Check that it is whole.',
    )
  }
  return {
    description: "Ligra's binary format",
    directed: options.directed ?? true,
    weighted,
    bipartite: false,
    declared: { first: 0, counts: [vertices] },
    parts: [partOf(ligraBinaryReader, targets, { index, vertices, arcs, offsetBytes, weighted })],
  }
}

/** Whether the words could all be the last vertex's neighbours: distinct, and each a vertex. */
function isOneList(tail: Input, vertices: number): boolean {
  const head = readHead(tail, 4 * PROBED_ARCS)
  const words = Array.from({ length: head.length >> 2 }, (_, i) => head.readUInt32LE(4 * i))
  return (
    tail.end - tail.start <= 4 * vertices &&
    words.every((word) => word < vertices) &&
    new Set(words).size === words.length
  )
}

export const ligraBinaryReader: Reader<BinaryLayout> = {
  name: 'ligra-binary',
  serial: true,
  read({ input, sink, tally, thread }, { index, vertices, arcs, offsetBytes, weighted }) {
    const stream = (file: File, start: number, end: number) =>
      new StreamReader(file, new Uint8Array(64 * KIB), start, end)
    File.with(index.path, 'read', (indexFile) =>
      File.with(input.path, 'read', (file) => {
        const offsets = stream(indexFile, 0, index.end)
        const targets = stream(file, 0, 4 * arcs)
        const weights = stream(file, 4 * arcs, input.end)
        const nextOffset = (vertex: number, least: number, most: number) => {
          if (vertex === vertices) return arcs
          const offset = offsetBytes === 4 ? offsets.uint32() : offsets.uint64()
          if (offset >= least && offset <= most) return offset
          throw malformed(
            index,
            undefined,
            `the offset of vertex ${vertex} is out of order or beyond the edges. Check that all three files are whole.`,
          )
        }
        for (let vertex = 0, arc = nextOffset(0, 0, 0); vertex < vertices; vertex++) {
          for (const end = nextOffset(vertex + 1, arc, arcs); arc < end; arc++) {
            const target = targets.uint32()
            if (target >= vertices) {
              throw malformed(
                input,
                undefined,
                `edge ${arc} leads to ${target}, which is no vertex. If the file has weights, pass --columns 1,2,3.`,
              )
            }
            sink.addEdge(vertex, target, weighted ? weights.uint32() | 0 : 1)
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
