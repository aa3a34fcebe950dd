import { defineFormat } from '../../contract/format.js'
import { plainTable } from '../common/tables.js'

export const csv = defineFormat({ name: 'csv', extensions: ['csv'], ...plainTable(',') })
