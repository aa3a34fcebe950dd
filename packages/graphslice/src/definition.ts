import { CHECKPOINTS, type EngineDefinition, SLICE_API, strategy } from '@graphmill/engine/internal'
import { type OptionType, oneOf, PATH, wholeNumber } from '@graphmill/runtime/internal'

/** With `Infinity` there are no hubs. */
const DEGREE: OptionType<number> = {
  form: 'digits',
  expected: '0 or more',
  accepts: (value): value is number => Number(value) >= 0,
}

export const definition = {
  name: 'graphslice',
  api: SLICE_API,
  worksIn: 'workers',
  options: {
    strategy: strategy('separator-combiner', 'vertex-centric'),
    workers: {
      type: wholeNumber(1),
      placeholder: 'n',
      help: 'how many (default: by the size of the graph)',
    },
    degreeThreshold: {
      type: DEGREE,
      placeholder: 'd',
      help: 'a hub has more out-edges (default: by the degrees)',
    },
    hash: {
      type: PATH,
      placeholder: 'module',
      help: 'exports hash(rank, workers, vertices), which places vertices',
    },
    slices: {
      type: PATH,
      placeholder: 'folder',
      help: 'save the partitioned graph here, or load it from here',
    },
    ...CHECKPOINTS,
  },
  commandOptions: {
    transport: {
      type: oneOf(['threads', 'mpi']),
      placeholder: 'name',
      help: 'between workers (default: threads)',
    },
  },
} as const satisfies EngineDefinition
