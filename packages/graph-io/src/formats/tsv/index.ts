import { defineFormat } from '../../contract/format.js'
import { plainTable } from '../common/tables.js'

export const tsv = defineFormat({ name: 'tsv', extensions: ['tsv', 'tab'], ...plainTable('\t') })
