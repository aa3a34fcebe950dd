import { outputName, wasOutputCutShort } from '@graphmill/graph-io/internal'
import { STANDARD_OUTPUT } from '@graphmill/runtime/internal'

/** The line that says what was written. There is none if the reader left before the end. */
export const describeOutput = (path: string, sentence: (name: string) => string): string[] =>
  path === STANDARD_OUTPUT && wasOutputCutShort() ? [] : [sentence(outputName(path))]
