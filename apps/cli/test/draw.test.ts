// The command, and its page in a real browser.

import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Browser } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { open } from '../dist/index.js'
import { hasBrowser, launchBrowser } from './browser.js'
import { example, workplace } from './support.js'

const ODD = '</script></noscript><!--<img src=x onerror=alert(1)>"\'&amp;'
const field = (text) => `"${text.replaceAll('"', '""')}"`
const FILES = {
  'edges.csv': `from,to,weight\na,b,1\nb,c,2\nc,a,3\nc,d,4\nd,e,5\ne,${field(ODD)},6\n`,
  'people.csv': `id,name,${field(ODD)}\na,Ånna,x\nb,Bo,y\nc,Cy,z\n${field(ODD)},,${field(`${ODD}\u0007\u2028`)}\n`,
}

test('the command and the library draw the same part', async () => {
  const place = workplace()
  expect(
    await place.json(`draw ${example('kitchen.csv')} part.svg --around dough --threads 1`),
  ).toEqual({
    ...{ vertices: 6, edges: 5, directed: true, format: 'svg', files: ['part.svg'] },
    drawn: { vertices: 6, edges: 5, grouped: false },
    warnings: [],
  })
  const piped = await place.run(`draw ${example('kitchen.csv')} - --around dough --threads 1`)
  expect(piped.stdout).toBe(place.text('part.svg'))
  const graph = await open(example('kitchen.csv'), { around: 'dough', threads: 1 })
  await graph.draw(join(place.folder, 'same.svg')).finally(() => graph.close())
  expect(place.text('same.svg')).toBe(piped.stdout)
})

test.each([
  ['absent.csv out.png', /out\.png shows no format.*--output-format/],
  ['absent.csv out.svg --size leiden', /--size needs numbers/],
  ['edges.csv edges.csv --output-format svg', /is also an input/],
])('draw %s is refused before any import', async (words, message) => {
  const place = workplace(FILES)
  const { code, stderr } = await place.run(`draw ${words}`)
  expect([code, place.list()]).toEqual([2, Object.keys(FILES)])
  expect(stderr).toMatch(message)
})

test.runIf(process.env.GRAPHMILL_TEST_THOROUGH)(
  'cdlp stands in where leiden does not fit',
  async () => {
    const place = workplace()
    await place.json('generate kron g.txt --scale 18')
    await place.json('import g.txt store --undirected')
    const { warnings, peakBytes } = await place.measured('draw store g.svg --memory 140M')
    expect(peakBytes).toBeLessThanOrEqual(140 * 2 ** 20)
    expect(place.text('g.svg')).toContain('communities (cdlp)')
    const [, enough] = /cdlp found the communities.*--memory (\d+M)/.exec(warnings[0])
    await place.json(`draw store g.svg --memory ${enough}`)
    expect(place.text('g.svg')).toContain('communities (leiden)')
    expect((await place.run('draw store g.svg --memory 140M --colour leiden')).code).toBe(1)
  },
)

describe.runIf(hasBrowser)('the page', () => {
  const place = workplace(FILES)
  const address = pathToFileURL(join(place.folder, 'page.html')).href
  let browser: Browser
  beforeAll(async () => {
    const vertices = join(place.folder, 'people.csv')
    const graph = await open(join(place.folder, 'edges.csv'), { vertices, threads: 1 })
    await graph.draw(new URL(address), { label: 'name', title: ODD }).finally(() => graph.close())
    browser = await launchBrowser()
  })
  afterAll(() => browser?.close())

  /** Notes each label that is painted, and fails on any request, dialogue or error. */
  async function visit(options = {}, prepare = () => {}) {
    const page = await browser.newPage({
      viewport: { width: 900, height: 600 },
      reducedMotion: 'reduce',
      ...options,
    })
    const events = []
    page.on('request', (request) => events.push(request.url()))
    page.on('pageerror', (error) => events.push(error.message))
    page.on('dialog', (dialog) => events.push(dialog.message()))
    page.on('console', (message) => message.type() === 'error' && events.push(message.text()))
    onTestFinished(async () => {
      await page.close()
      expect(events).toEqual([address])
    })
    await page.addInitScript(() => {
      const { prototype } = CanvasRenderingContext2D
      const { fillText, clearRect } = prototype
      prototype.clearRect = function (...args) {
        if (this.canvas.className.includes('labels')) window.painted = {}
        clearRect.apply(this, args)
      }
      prototype.fillText = function (text, x, y) {
        window.painted[text] = { x, y }
        fillText.call(this, text, x, y)
      }
    })
    await page.addInitScript(prepare)
    await page.goto(address)
    expect(await page.locator('h1').textContent()).toBe(ODD)
    expect(await page.locator('img').count()).toBe(0)
    return page
  }
  const painted = (page) => page.evaluate(() => window.painted)
  const chosen = (page) => page.locator('#details h2').textContent()

  test('works with a keyboard and a mouse, and keeps text as text', async () => {
    const page = await visit()
    const { keyboard } = page
    const start = await painted(page)
    expect(Object.keys(start)).toEqual(expect.arrayContaining(['Ånna', 'Bo', 'Cy', 'd', 'e']))
    expect(await page.locator('#legend').textContent()).toContain('Size: pagerank')

    await keyboard.press('Tab')
    await keyboard.press('ArrowRight')
    await expect.poll(async () => (await painted(page)).Cy?.y).toBeCloseTo(start.Cy.y)
    await expect.poll(async () => (await painted(page)).Cy?.x).toBeCloseTo(start.Cy.x - 80)
    await keyboard.press('0')
    await expect.poll(() => painted(page)).toEqual(start)
    const span = ({ Cy, d }) => Math.hypot(Cy.x - d.x, Cy.y - d.y)
    await keyboard.press('-')
    await expect.poll(async () => span(await painted(page))).toBeLessThan(0.85 * span(start))
    await page.click('#fit')
    await expect.poll(() => painted(page)).toEqual(start)

    await keyboard.type('/anna')
    await keyboard.press('Enter')
    expect(await chosen(page)).toBe('Ånna')
    expect(await page.locator('#details :is(h3, li)').allTextContents()).toEqual([
      ...['Edges to (1)', 'Boweight: 1'],
      ...['Edges from (1)', 'Cyweight: 3'],
    ])
    await expect
      .poll(async () => Object.keys(await painted(page)).sort())
      .toEqual(['Bo', 'Cy', 'Ånna'])
    for (const key of ['Tab', 'Tab', 'Enter']) await keyboard.press(key)
    expect(await chosen(page)).toBe('Bo')

    await keyboard.type('/<!--')
    for (const key of ['ArrowDown', 'Enter']) await keyboard.press(key)
    expect(await chosen(page)).toBe(ODD)
    expect(await page.locator('dt').last().textContent()).toBe(ODD)
    expect(await page.locator('dd').last().textContent()).toBe(`${ODD}\\u0007\\u2028`)
    await keyboard.press('Escape')
    expect(await page.locator('#details').isVisible()).toBe(false)

    // The stage shows the still picture's 960 by 720 units, as large as they fit.
    const { x, y, width, height } = await page.locator('#stage').boundingBox()
    const scale = Math.min(width / 960, height / 720)
    const { marks } = JSON.parse(await page.locator('#data').textContent())
    const mark = marks.find(({ title }) => title === 'Cy')
    await page.click('#fit')
    await expect.poll(() => painted(page)).toEqual(start)
    await page.mouse.click(
      x + width / 2 + scale * (mark.x - 480),
      y + height / 2 + scale * (mark.y - 360),
    )
    expect(await chosen(page)).toBe('Cy')
    expect(await page.locator('#details dd').allTextContents()).toEqual(
      expect.arrayContaining(['c', '2', '1', 'z']),
    )
    expect(await page.locator('img').count()).toBe(0)
  })

  test('without WebGL it says so, and the still picture serves in a narrow window', async () => {
    const page = await visit({ viewport: { width: 340, height: 640 } }, () => {
      const { getContext } = HTMLCanvasElement.prototype
      HTMLCanvasElement.prototype.getContext = function (kind) {
        return kind === '2d' ? getContext.call(this, kind) : null
      }
    })
    expect(await page.locator('.notice').innerText()).toContain('no WebGL')
    await page.locator('.marks circle').first().dispatchEvent('click')
    expect(await chosen(page)).toBe(ODD)
    expect((await page.locator('main svg').boundingBox()).height).toBeGreaterThan(200)
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340)
  })

  test('without JavaScript it says so, and shows the still picture', async () => {
    const page = await visit({ javaScriptEnabled: false })
    expect(await page.locator('.notice').textContent()).toContain('JavaScript is off')
    expect(await page.locator('.marks circle:visible').count()).toBe(6)
  })
})
