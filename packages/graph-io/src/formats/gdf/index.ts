// GUESS's and Gephi's GDF: a table of vertices under `nodedef>`, then one of edges under `edgedef>`.

import { defineFormat } from '../../contract/format.js'

const HEADER = /^(node|edge)def ?>/i

export const gdf = defineFormat({
  name: 'gdf',
  extensions: ['gdf'],
  accepts: ['columns'],
  recognise: {
    bySignature: ({ filled }, { isNamed }) =>
      filled.slice(0, isNamed ? undefined : 1).some(({ tokens }) => HEADER.test(tokens.join(' '))),
  },
  plan: async (context) => (await import('./parse.js')).planGdf(context),
})
