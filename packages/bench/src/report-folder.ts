import { accessSync, constants, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { requireFolderName, StagedFile, withFileErrors } from '@graphmill/runtime/internal'
import type { BenchReport } from './report.js'

/** Where `results.json` and `report.html` go. It is made first, so that a bad path costs no run. */
export class ReportFolder {
  constructor(private readonly path: string) {
    requireFolderName(path, 'A report')
    withFileErrors('write', path, () => {
      mkdirSync(path, { recursive: true })
      accessSync(path, constants.W_OK)
    })
  }

  async save(report: BenchReport): Promise<void> {
    this.write('results.json', `${JSON.stringify(report, null, 2)}\n`)
    const { renderPage } = await import('./page/page.js')
    this.write('report.html', renderPage(report))
  }

  private write(name: string, text: string): void {
    const staged = new StagedFile(join(this.path, name))
    try {
      staged.file.write(Buffer.from(text), 0)
      staged.commit()
    } finally {
      staged.discard()
    }
  }
}
