// The default benchmark on a user's graph, and its page in a real browser.

import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, onTestFinished, test } from 'vitest'
import { hasBrowser, launchBrowser } from './browser.js'
import { workplace } from './support.js'

const NAME = '<img src=x onerror=alert(1)>&amp;.txt'
const ENGINES = ['ligra', 'vpart', 'psw', 'bishard', 'graphslice']

test.runIf(hasBrowser)(
  "the report stands alone, draws every figure, and keeps a graph's name as text",
  async () => {
    const place = workplace({ [NAME]: '1 2\n2 3\n3 1\n3 4\n' })
    const flags = '--turns 1 --threads 1 --output out'.split(' ')
    const report = await place.json(['bench', '--graph', NAME, ...flags])
    expect(JSON.parse(place.text('out/results.json'))).toEqual(report)
    const [command, graph, engines] = report.tables
    expect(command.rows).toMatchObject([{ graph: NAME }])
    expect(graph.rows).toMatchObject([{ graph: NAME, vertices: 4, edges: 4 }])
    expect(engines.rows.map((row) => row.engine)).toEqual(Array(3).fill(ENGINES).flat())

    const browser = await launchBrowser()
    onTestFinished(() => browser.close())
    const page = await browser.newPage()
    const events = []
    page.on('request', (request) => events.push(request.url()))
    page.on('console', (message) => events.push(message.text()))
    const address = pathToFileURL(join(place.folder, 'out', 'report.html')).href
    await page.goto(address)

    expect(events).toEqual([address])
    expect(await page.locator('img, script').count()).toBe(0)
    expect(await page.locator('h2').allInnerTexts()).toContain(`The engines on ${NAME}`)
    expect(await page.locator('.warning').allInnerTexts()).toEqual(report.warnings)
    const widths = await page
      .locator('svg')
      .first()
      .locator('[aria-label="bar"] rect')
      .evaluateAll((bars) => bars.map((bar) => bar.getBoundingClientRect().width))
    const seconds = engines.rows.map((row) => row['compute, s'].median)
    expect(widths).toHaveLength(15)
    for (const [i, width] of widths.entries())
      expect(width / Math.max(...widths)).toBeCloseTo(seconds[i] / Math.max(...seconds), 2)
  },
)
