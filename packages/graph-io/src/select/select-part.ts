// Has the team take a part of a store.

import {
  baselineMemory,
  fitTeam,
  type Message,
  MIB,
  option,
  plural,
  quoted,
  say,
} from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import {
  attributeBytes,
  Part,
  type StoreReader,
  spellAttribute,
} from '@graphmill/shard-format/internal'
import type { Resources } from '../base/resources.js'
import { taskOf } from '../base/tasks.js'
import { bindCondition, type Filter, indexOfName } from '../condition/filter.js'
import { parseCondition } from '../condition/syntax.js'
import { bindToWeight } from '../condition/weights.js'
import type { PartOptions } from './options.js'
import type { PartJob, takePart } from './part-task.js'

const PART_TASK = taskOf<typeof takePart>('takePart', 'part-tasks')
/** Windows on the lists, caches of ids, and what waits to be written. */
const THREAD_BYTES = 10 * MIB
const SAMPLED_VERTICES = 200

export async function selectPart(
  store: StoreReader,
  sets: Pick<PartJob, 'folder' | 'dropped' | 'within'>,
  options: PartOptions & Resources & { memoryBytes: number },
) {
  const { where, whereVertex, around, hops, largestComponent, team, signal, onProgress } = options
  const { graph, handle } = store
  const job = {
    ...{ ...sets, store: handle, around, hops, largestComponent },
    where:
      where === undefined
        ? undefined
        : bindToWeight(parseCondition(where, 'where'), 'Each edge of a store', !!graph.weights),
    whereVertex: whereVertex === undefined ? undefined : vertexFilter(store, whereVertex),
  }
  const heldBytes = store.bufferedBytes + (handle.held?.end ?? 0)
  const ownBytes =
    Part.bytesFor(graph, largestComponent === true) + attributeBytes(store.attributes.length)
  const bytesWith = (threads: number) =>
    baselineMemory(threads) + threads * THREAD_BYTES + heldBytes + ownBytes
  await fitTeam(team, 'Taking this part', bytesWith, options.memoryBytes)
  const { contents, unknown } = await team.run(PART_TASK, job, { signal, onProgress })
  return { contents, warnings: warningsOf(graph, contents.graph, unknown, options) }
}

/** It sees the attributes, and the `id`. */
function vertexFilter({ attributes, graph, ids }: StoreReader, text: string): Filter {
  const names = [...attributes.map(({ name }) => name), 'id']
  return bindCondition(parseCondition(text, 'whereVertex'), {
    owner: 'Each vertex',
    names: [...new Set(names)],
    find(name) {
      const index = indexOfName(names, name)
      if (index < 0) return undefined
      const attribute = attributes.at(index)
      const sample = Array.from(
        { length: Math.min(SAMPLED_VERTICES, graph.vertices) },
        (_, rank) => (attribute ? spellAttribute(attribute, attribute.at(rank)) : ids.idOf(rank)),
      )
      return { index, name: names[index], sample: sample.filter(Boolean) }
    },
  })
}

function warningsOf(
  whole: GraphInfo,
  part: GraphInfo,
  { count, example }: { count: number; example: string },
  { where, whereVertex, within }: PartOptions,
): Message[] {
  const warnings: Message[] = []
  if (count > 0) {
    warnings.push(
      say`${option('within')} lists ${plural(count, 'id')} that the graph lacks, such as ${quoted(example)}.`,
    )
  }
  const chooser = Object.entries({ within, whereVertex, where }).find(
    ([, value]) => value !== undefined,
  )?.[0]
  if (chooser && whole.edges > 0 && part.edges === 0)
    warnings.push(
      say`The part has no ${part.vertices === 0 ? 'vertices' : 'edges'}. Check ${option(chooser)}.`,
    )
  return warnings
}
