// What the XML formats share, apart from the parser.

import type { ExportJob } from '../../contract/writer.js'
import { byOpening } from './opening.js'
import { type WrittenAttribute, writtenAttributes } from './write-attributes.js'

const PROLOG = /\s+|<\?.*?\?>|<!--.*?-->/sy
const ROOT = /^<(?:!DOCTYPE\s+)?(?:[\w.-]+:)?([\w.-]+)[\s/>[]/

/** By the name of the root element, or by the extension if the text ends before that. */
export const byRoot = (root: string) =>
  byOpening((text, { isNamed }) => {
    let start = 0
    for (PROLOG.lastIndex = 0; PROLOG.test(text); ) start = PROLOG.lastIndex
    const rest = text.slice(start)
    const found = ROOT.exec(rest)?.[1]
    if (found) return found === root
    return isNamed && /^(<[!?]|<[\w:]*$|$)/.test(rest)
  })

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

/** XML 1.0 has no way to spell these. */
export const NOT_IN_XML = /[^\t\n\r -\ufffd]/
const ALL_NOT_IN_XML = new RegExp(NOT_IN_XML, 'g')

const NAMED_REFERENCES: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot' }

/** A parser would turn a plain tab or line end in an attribute into a space. */
export const escaped = (text: string) =>
  text.replace(/[&<>"\t\n\r]/g, (char) => `&${NAMED_REFERENCES[char] ?? `#${char.charCodeAt(0)}`};`)

export const xmlAttributes = (job: ExportJob) =>
  writtenAttributes(job, {
    format: 'XML',
    fitText: (text) => text.replace(ALL_NOT_IN_XML, '\ufffd'),
  })

/** As both GraphML and GEXF call it. Neither has dates that Gephi reads. */
export function xmlType({ type, isWhole }: WrittenAttribute): string {
  if (type === 'number') return isWhole ? 'long' : 'double'
  return type === 'boolean' ? type : 'string'
}

/** A vertex's name as the value of an attribute, with its quotes. */
export function xmlIdSpeller({ ids }: ExportJob): (rank: number) => string {
  if (ids.kind === 'integer') return (rank) => `"${ids.nameOf(rank)}"`
  return (rank) => `"${escaped(ids.nameOf(rank))}"`
}
