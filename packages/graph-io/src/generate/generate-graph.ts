import { UsageError } from '@graphmill/runtime'
import {
  availableMemory,
  baselineMemory,
  didYouMean,
  fitTeam,
  MIB,
  option,
  ReaderLeft,
  say,
} from '@graphmill/runtime/internal'
import type { Resources } from '../base/resources.js'
import { taskOf } from '../base/tasks.js'
import { refusePackedOutput } from '../files/containers.js'
import { hasGzipSuffix } from '../files/input.js'
import { claimOutput, type Output, StandardOutput, whileRead } from '../files/output.js'
import { edgeList } from '../formats/edge-list/index.js'
import { FORMATS, formatByExtension, formatNamed } from '../formats/list.js'
import type { GenerateJob, writeGenerated } from './generate-task.js'
import { GENERATORS, type GeneratorSpec, modelOf } from './models.js'

export const GENERATOR_DEFAULTS = { scale: 16, edgeFactor: 16, seed: 1, weighted: false }
export const GENERATED_FORMATS = FORMATS.flatMap(({ name, separator }) => (separator ? name : []))

const GENERATE_TASK = taskOf<typeof writeGenerated>('writeGenerated')
/** Lines on their way to the file, and the garbage of compressing them. */
const THREAD_BYTES = 10 * MIB
const RANGES = { scale: [1, 31], edgeFactor: [1, 2 ** 16], seed: [0, Number.MAX_SAFE_INTEGER] }

/** The size, seed and weights of a generated graph. */
export interface GenerateOptions extends Resources, Partial<Omit<GeneratorSpec, 'kind'>> {
  /** Default: by the file's extension, or else an edge list with spaces. */
  format?: string
}

/** Writes a seeded graph as an edge list, and returns its number of lines. */
export async function generateGraph(
  kind: GeneratorSpec['kind'],
  path: string,
  options: GenerateOptions,
): Promise<number> {
  const { team, memoryBytes = availableMemory(), signal, onProgress } = options
  const spec = { kind, ...GENERATOR_DEFAULTS, weighted: options.weighted ?? false }
  if (!GENERATORS.includes(kind))
    throw new UsageError(
      `There is no generator "${kind}".${didYouMean(kind, GENERATORS)} Choose ${GENERATORS.join(', ')}.`,
    )
  for (const key of ['scale', 'edgeFactor', 'seed'] as const) {
    const [min, max] = RANGES[key]
    spec[key] = options[key] ?? spec[key]
    if (Number.isInteger(spec[key]) && spec[key] >= min && spec[key] <= max) continue
    throw new UsageError(say`${option(key)} must be a whole number from ${min} to ${max}.`)
  }
  refusePackedOutput(path)
  const format =
    options.format === undefined
      ? (formatByExtension(path) ?? edgeList)
      : formatNamed(options.format)
  if (!format.separator) {
    const problem = options.format
      ? `${format.name} is none`
      : `${path} is named like ${format.name}`
    throw new UsageError(
      `Generators write edge lists, but ${problem}. Generate a .txt file, then convert it with \`graphmill export\`.`,
    )
  }

  const bytesWith = (threads: number) => baselineMemory(threads) + threads * THREAD_BYTES
  const threads = await fitTeam(team, 'Generating', bytesWith, memoryBytes)
  const job: GenerateJob = {
    spec,
    separator: format.separator.charCodeAt(0),
    gzip: hasGzipSuffix(path),
    garbageBytes: (memoryBytes - baselineMemory(threads)) / threads / 2,
  }
  const staged = claimOutput(path)
  async function write({ file }: Output): Promise<void> {
    // What was printed before must be out before the threads write.
    if (file instanceof StandardOutput) await file.append(new Uint8Array(0), signal)
    else job.file = { path, descriptor: file.descriptor }
    if (!(await team.run(GENERATE_TASK, job, { signal, onProgress }))) throw new ReaderLeft()
  }
  try {
    await whileRead(write(staged))
    staged.commit()
  } finally {
    staged.discard()
  }
  return modelOf(spec).edges
}
