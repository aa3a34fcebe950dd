// The page: one file with the picture's data, the script that shows it, and the still picture in reserve.

import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { fileBeside } from '@graphmill/runtime/internal'
import { type Picture, PLOT } from '../picture/picture.js'
import { escaped, shortened, visible } from '../picture/text.js'
import { LEGEND_WIDTH, legendOf } from './legend.js'
import { STYLE } from './style.js'
import { plotOf, svgOpening } from './svg.js'

/** The build makes it of `browser/main.ts`. */
const SCRIPT = fileBeside(import.meta.url, 'page-script.js')

/** A browser opens no page of any size. Where texts could add up to more than this, the long ones are cut. */
const [MOST_CHARACTERS, SHORTEST_CUT] = [30_000_000, 200]

const hashOf = (text: string) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`

/** Without a `<`, nothing can end the element that holds it. */
const json = (value: unknown) => JSON.stringify(value).replaceAll('<', '\\u003c')

export function* pageOf(picture: Picture): Generator<string> {
  const script = readFileSync(new URL(SCRIPT), 'utf8')
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(STYLE)}; base-uri 'none'; form-action 'none'`
  const title = escaped(picture.title)
  const legend = legendOf(picture.legend)
  yield `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<header><h1>${title}</h1><p>${escaped(picture.notes.join(' '))}</p></header>
<main>
<div id="stage" tabindex="0" role="application" aria-label="The graph" aria-describedby="help" hidden></div>
<div id="zoom" hidden><button id="in" aria-label="Zoom in">+</button><button id="out" aria-label="Zoom out">−</button><button id="fit">Fit</button></div>
<noscript id="still"><p class="notice">JavaScript is off, so this is a still picture.</p>
${svgOpening(PLOT.width, PLOT.height, { role: 'img', 'aria-label': picture.title })}
`
  yield* plotOf(picture)
  yield `</svg></noscript>
</main>
<aside>
<div id="finder" role="search" hidden><input id="search" type="search" placeholder="Search by id or label" aria-label="Search by id or label" autocomplete="off"><p id="found" role="status"></p><ul id="matches"></ul></div>
<section id="details" aria-label="Details" hidden></section>
${svgOpening(LEGEND_WIDTH, legend.height, { id: 'legend', 'aria-label': 'Legend' })}${legend.markup}</svg>
<p id="help" hidden>Drag to move, scroll to zoom, and click for details. With a keyboard, / searches and Esc clears; on the graph, the arrows move, + and − zoom, and 0 fits.</p>
</aside>
<script id="data" type="application/json">`
  yield* dataOf(picture)
  yield `</script>\n<script>${script}</script>\n</body>\n</html>\n`
}

/** `PageData`, a text at a time. */
function* dataOf(picture: Picture): Generator<string> {
  const { marks, links, directed, weightName, isThinned } = picture
  const texts = marks.length * (picture.fields.length + 3)
  const longest = Math.max(SHORTEST_CUT, Math.floor(MOST_CHARACTERS / texts))
  const shown = (text: string) => (text.length > longest ? shortened(text, longest) : visible(text))
  const unclosed = (value: object) => json(value).slice(0, -1)
  yield `${unclosed({ directed, weightName, isThinned, fields: picture.fields.map(visible) })},"marks":[`
  let end = 0
  for (const [index, mark] of marks.entries()) {
    const first = end
    while (links.sources[end] === index) end++
    const { names, values } = picture.detailsOf(index)
    yield `${index > 0 ? ',' : ''}\n${unclosed({
      ...mark,
      title: shown(picture.titleOf(index)),
      names: names.map(shown),
      to: [...links.targets.subarray(first, end)],
      weights: weightName && [...links.weights.subarray(first, end)],
    })},"values":[`
    let separator = ''
    for (const value of values) {
      yield separator + json(shown(value))
      separator = ','
    }
    yield ']}'
  }
  yield ']}'
}
