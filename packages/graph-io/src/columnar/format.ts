// The reading side of a format of typed columns. Every command loads this, so it loads the rest late.

import type { Format } from '../contract/format.js'
import type { Reader } from '../contract/plan.js'
import type { ColumnarLayout } from './layout.js'
import type { Chunk, OpenColumn, OpenTable } from './table.js'

export function columnarReading<C extends Chunk>(
  title: string,
  loadTable: () => Promise<{ openTable: OpenTable<C> }>,
  loadColumn: () => Promise<{ openColumn: OpenColumn<C> }>,
): Pick<Format, 'accepts' | 'isBinary' | 'plan' | 'records' | 'readers'> {
  let read: Reader<ColumnarLayout<C>>['read']
  const reader: Reader<ColumnarLayout<C>> = {
    name: title.toLowerCase(),
    async load() {
      const [{ readEdges }, { openColumn }] = await Promise.all([
        import('./read-edges.js'),
        loadColumn(),
      ])
      read = (context, layout) => readEdges(context, layout, openColumn)
    },
    read: (context, layout) => read(context, layout),
  }
  async function loadPlanner() {
    const [planner, { openTable }, { openColumn }] = await Promise.all([
      import('./plan.js'),
      loadTable(),
      loadColumn(),
    ])
    return { ...planner, decoder: { title, openTable, openColumn } }
  }
  return {
    accepts: ['columns', 'header', 'decimal', 'listSeparator', 'missing', 'bipartite'],
    isBinary: true,
    readers: [reader],
    async plan(context) {
      const { planColumns, decoder } = await loadPlanner()
      return planColumns(decoder, reader.name, context)
    },
    async records(context) {
      const { columnRecords, decoder } = await loadPlanner()
      return columnRecords(decoder, context)
    },
  }
}
