import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'

const OFFLINE = ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND']

const executablePath = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync)

export const hasBrowser =
  Boolean(executablePath) || process.env.GRAPHMILL_TEST_BROWSER === 'required'

/** With no GPU, WebGL runs in software. */
export const launchBrowser = () =>
  chromium.launch({ executablePath, args: [...OFFLINE, '--enable-unsafe-swiftshader'] })
