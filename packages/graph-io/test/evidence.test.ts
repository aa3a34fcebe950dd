// How a table's header, ends and weight are chosen, and when it is refused.

import { describe, expect, test } from 'vitest'
import { read } from './support.js'

/** Rows are written apart by ` / `. */
const textOf = (rows) => `${rows.replaceAll(' / ', '\n')}\n`
const csv = (rows, options) => read({ 'g.csv': textOf(rows) }, options)
const txt = (rows, options) => read({ 'g.txt': textOf(rows) }, options)
const many = (count, spell) => Array.from({ length: count }, (_, i) => spell(i)).join(' / ')

const NAMES = 'ash>elm elm>oak yew>ash'
const NUMBERS = '11>12 12>13 14>11'
/** The three edges of `NAMES` or `NUMBERS` under a header. `#` in a row is its number. */
const table = (header, row, ends = NAMES) =>
  [
    ...(header ? [header] : []),
    ...ends.split(' ').map((edge, i) => {
      const [source, target] = edge.split('>')
      return row.replaceAll('#', i).replaceAll('$S', source).replaceAll('$T', target)
    }),
  ].join(' / ')

describe('the ends are found', () => {
  describe.each([NAMES, NUMBERS])('among ids like %s', (graph) => {
    test.each([
      ['Unnamed: 0,follower,followed', '#,$S,$T'],
      ['Unnamed: 0.1,Unnamed: 0,one,other', '#,#,$S,$T'],
      [',one,other', '1#7,$S,$T'],
      [',0,1', '#,$S,$T'],
      ['"","V1","V2"', '"1#",$S,$T'],
      ['"V1","V2"', '"1#",$S,$T'],
      ['id,one,other', '#,$S,$T'],
      ['one,other,__index_level_0__', '$S,$T,#'],
      ['when,one,other', '2020-01-1#,$S,$T'],
      ['when,one,other', '1#/03/2020 10:15,$S,$T'],
      ['year,one,other', '2001,$S,$T'],
      ['timestamp,one,other,amount', '170000000#,$S,$T,5'],
      ['one,other,start,end', '$S,$T,2021-03-01,2021-09-3#'],
      ['one,other,start,end', '$S,$T,199#,200#'],
      ['one,other,from,to', '$S,$T,2021-03-01,2021-09-3#'],
      ['hash,block_number,from_address,to_address,value', '0xf#,100,$S,$T,5'],
      ['step,type,amount,nameOrig,oldbalanceOrg,nameDest', '1,PAYMENT,9.5,$S,0.5,$T'],
      ['SRCIP,SRCPORT,DSTIP,DSTPORT', '$S,8#,$T,8#'],
      ['ride,start_time,end_time,start_station_id,end_station_id', 'r#,10:00,10:3#,$S,$T'],
      ['start_lat,end_lat,start_station,end_station', '1.5,2.5,$S,$T'],
      ['Source,Destination,Source Label,Target Label', '$S,$T,x#,y#'],
      ['Target Label,Source Label,Target,Source', 'x#,y#,$T,$S'],
      ['joinedAt|Member1Id|Member2Id', '2020-02-01T10:00:0#Z|$S|$T'],
      ['Person.id|Person.id|creationDate', '$S|$T|2020-02-01'],
      ['league,home_team,away_team,home_score,away_score', 'first,$S,$T,1,2'],
      ['calls,caller,callee', '#,$S,$T'],
      ['receiver,sender', '$T,$S'],
      ['t,i,j', '2#,$S,$T'],
      ['subject,predicate,object', '$S,p#,$T'],
      ['one,relation,other', '$S,7,$T'],
      ['gene1,gene2,source', '$S,$T,pubmed'],
      [':START_ID;role;:END_ID;:TYPE', '$S;r#;$T;KNOWS'],
      ['id_from,id_to', '$S,$T'],
      ['one,other,score1,score2', '$S,$T,#,#'],
      ['one,other,source_type,target_type', '$S,$T,x,x'],
      ['V1,V2', '$S,$T'],
      ['_c0,_c1,_c2', '$S,$T,x'],
      ['u,v', '$S,$T'],
      ['employee,manager', '$S,$T'],
      ['# to,from', '$T,$S'],
      ['#node1,node2', '$S,$T'],
      ['', '2020-01-1#,$S,$T'],
      ['', '$S,->,$T'],
      ['', '$T,<-,$S'],
      ['', '$S,knows,$T'],
    ])('under %j in %j', async (header, row) => {
      // Two plain words above other words are as likely to be an edge.
      const isUnclear = graph === NAMES && /^(one,other|id,one)/.test(header) && !/\d|#/.test(row)
      const options = isUnclear ? { header: true } : {}
      expect((await csv(table(header, row, graph), options)).graph).toBe(graph)
    })
  })

  test.each([
    ['0,1', '$S,$T'],
    ['', '#,$S,$T'],
    ['hash,one,other,fee', '9f86d081884c7d65#,$S,$T,1'],
    ['sport,team,opponent', 'polo,$S,$T'],
    ['#a_name\tb_name\ta_id\tb_id\tscore', '$S\t$T\t1.$S\t1.$T\t0.5'],
  ])('among names, under %j in %j', async (header, row) => {
    expect((await csv(table(header, row))).graph).toBe(NAMES)
  })

  test.each([
    ['a is b / b has c / d is a', 'a>b b>c d>a'],
    ['# Unweighted, undirected / 2 1', '1-2'],
    ['1 -- 2 / 2 -- 3', '1-2 2-3'],
    ['0 ash elm 2.5 / 1 elm oak 3', 'ash>elm:2.5 elm>oak:3'],
    ['from to / 1 ash elm / 2 elm oak', 'ash>elm elm>oak'],
    ['# source, target, time, weight / 1,2,7,3 / 2,3,8,4', '1>2:3 2>3:4'],
    ['# source target / from to / to x', 'from>to to>x'],
    ['# source target / source target / target x', 'source>target target>x'],
    ['id,friend,since / 1,2,2019 / 2,3,2020 / 3,1,2020', '1>2 2>3 3>1'],
    [':START_ID,:END_ID,weight:float / a,b,1.5', 'a>b:1.5'],
    [':START_ID(Person),:END_ID(Film) / 1,1 / 2,1', '1>right:1 2>right:1'],
    ["1,2,{'colour': 'red', 'weight': 2} / 2,3,{}", '1>2:2 2>3'],
    [`from,to,data / a,b,"{'weight': 2, 'n': 1}" / b,c,{}`, 'a>b:2 b>c'],
    ['a\tb\t{"weight": 2} / b\tc\t{"weight": 3}', 'a>b:2 b>c:3'],
    ['(1, 2) / (2, 3),', '1>2 2>3'],
    ["('a', 'b c', 0.5) / ('b c', 'é', 2)", 'a>b c:0.5 b c>é:2'],
    ["[(np.int64(1), np.int64(2), 0, {'weight': 4, 'at': {'weight': 9}})]", '1>2:4'],
    ['(0,0)\t(0,1) / (0,1)\t(1,1)', '(0,0)>(0,1) (0,1)>(1,1)'],
    ['a\tb\t1 / b\tc\t2 / c d 5 / a d\t9', 'a>b a>d:9 b>c:2 c>d:5'],
  ])('in %j', async (rows, graph) => {
    expect((await txt(rows)).graph).toBe(graph)
  })
})

test('a file called .csv may have blanks between its fields', async () => {
  expect((await csv('Source Target / ash elm')).graph).toBe('ash>elm')
  expect((await csv('"red oak" "elm" / "elm" "ash"')).graph).toBe('elm>ash red oak>elm')
})

test("Gephi's adjacency lists have semicolons", async () => {
  expect((await csv('a;b / b;c;d', { format: 'adjacency-list' })).graph).toBe('a>b b>c b>d')
})

describe('the first two columns stay the ends', () => {
  test.each([
    ['a path with weights', many(20, (i) => `${i} ${i + 1} ${(i * 7) % 5}`)],
    ['a star with weights', many(40, (i) => `0 ${i + 1} ${(i * 7) % 30}`)],
    ['a tree with weights', many(40, (i) => `${i + 1} ${i >> 1} ${(i * 7) % 30}`)],
    ['ids like fractions', '0704.0001 0705.1234 / 0704.0002 0801.0007'],
    ['ids like times', '1234567890 1234567891 3 / 1234567890 1234567892 4 / 1234567891 5 3'],
    ['names like a header', 'v1,v2 / v3,v4 / v5,v6'],
    ['letters', 'a,b / c,d / e,f'],
    ['a label after them', many(12, (i) => `p${i} q${i % 5} likes`)],
    [
      'ratings',
      `userId,movieId,rating,timestamp / ${many(30, (i) => `${i >> 3},${i},4.5,96498270${i}`)}`,
    ],
    [
      'films and their genres',
      `actor,film,genre1,genre2 / ${many(30, (i) => `a${i >> 3},f${i},${'xy'[i % 2]},${'xyz'[i % 3]}`)}`,
    ],
    ['ids before names', 'one,other,name1,name2 / 1,2,ash,elm / 2,3,elm,oak'],
    ['people and clubs', `person,club / ${many(12, (i) => `p${i},${['chess', 'polo'][i % 2]}`)}`],
    [
      'couples',
      `husband,wife,year / ${many(12, (i) => `h${'a'.repeat(i)},w${'a'.repeat(i)},19${50 + i}`)}`,
    ],
    ['parents', 'id,parent / 2,1 / 3,1 / 4,2'],
    ['a square of edges', '1 2 3 1700 / 2 3 1 1701 / 3 4 2 1702 / 4 1 5 1703'],
    ['names with commas', 'from,to / ann,"Doe, J." / bob,"Roe, K."'],
    ['a comment above weights', '# src dst rating / 1 2 5 / 2 3 4'],
  ])('of %s', async (title, rows) => {
    const { graph: found, description } = await txt(rows)
    const hasHeader = /^(userId|actor|one|person|husband|id|from),/.test(rows)
    const columns = /weights|times|square/.test(title) ? [1, 2, 3] : [1, 2]
    const asked = { format: 'edge-list', columns, header: hasHeader, listSeparator: 'none' }
    expect(found, description).toBe((await txt(rows, asked)).graph)
  })
})

describe('weak evidence is refused, with a guess', () => {
  test.each([
    ['Id,Label / ash,ash / elm,elm', /table of vertices.*--columns 1,2/],
    ['id,name,age / 1,ann,30 / 2,bob,41', /table of vertices/],
    ['id,group / 1,1 / 2,1 / 3,2', /table of vertices/],
    ['id,x,y / 1,0.5,0.25 / 2,1.5,0.75', /table of vertices/],
    ['movieId,title,genres / 1,Heat,a / 2,Alien,b', /table of vertices/],
    ['personId:ID,name,:LABEL / k,Keanu,Actor / l,Laurence,Actor', /table of vertices/],
    ['Id,Label,X,Y / 1,,0,5', /table of vertices/],
    [`land,pop,area / ${many(9, (i) => `l${'a'.repeat(i)},${i % 4},7`)}`, /table of vertices/],
    ['year,sex,name,n / 1880,F,Helen,6 / 1880,F,Ann,2', /nothing shows which two/],
    ['name,score / ann,0.5 / bob,0.25', /table of vertices/],
    [many(6, (i) => `${i + 1},name${i}`), /table of vertices/],
    ['id,name,manager / 1,ann,1 / 2,bob,1 / 3,cy,2', /--columns 1,3 \("id" → "manager"\)/],
    [many(9, (i) => `${i},${100 + (i % 4)},${101 + (i % 3)}`), /more than one pair.*--columns 2,3/],
    [many(9, (i) => `${1385982020 + 20 * (i >> 1)},${i % 4},${1 + (i % 3)}`), /--columns 2,3/],
    [table('', '2B,410,$S,x$S,$T,x$T,0'), /--columns 3,5/],
    [many(9, (i) => `drug${'a'.repeat(i)},treats,ill${'a'.repeat(i)}`), /--columns 1,3/],
    ['target,other / 1,2 / 2,3', /--columns 2,1/],
    [
      'kind,from_city,to_city,from_team,to_team / x,a,b,p,p / y,a,c,q,p / z,b,b,q,r',
      /more than one pair/,
    ],
    [',e1,e2,e3 / ann,1,0,1 / bob,0,1,1 / cy,1,1,0 / dee,0,0,1', /--format matrix/],
    ['film,tags / heat,a|b / alien,c / up,d|e|f', /"a\|b" could be one id or a list/],
  ])('%j', async (rows, message) => {
    await expect(csv(rows)).rejects.toThrow(message)
  })

  test('the first rows stand under their column numbers, as text', async () => {
    const error = await csv('id,label / 7,"a\x1b[2J" / 8,b').catch((error) => error)
    expect(error.message.split('\n').slice(1)).toEqual([
      '  1   2',
      '  id  label',
      '  7   a\\u001b[2J',
      '  8   b',
    ])
  })

  test('the guess settles it', async () => {
    expect((await csv('id,group / 1,5 / 2,5', { columns: [1, 2] })).graph).toBe('1>5 2>5')
  })
})

describe('what is doubtful is said', () => {
  test.each([
    ['1 2 1700000000 / 2 3 1700000060', '1>2:1700000000 2>3:1700000060', /look like Unix times/],
    ['userId,movieId / 1,2 / 2,1', '1>2 2>1', /taken as one vertex. Pass --bipartite/],
    ['1,2.0 / 2.0,3', '1>2 2>3', /written like 2\.0 were read as integers/],
    ['1e+05,1.000000000000000000e+00', '100000>1', /read as integers/],
    ['1.23457e+06,1', '1.23457e+06>1', /all ids are text/],
    ['1.0,2 / 2,x', '1.0>2 2>x', /all ids are text/],
    [
      '"from","to" / "a","b" / "c",NA / NA,"NA"',
      'a>b NA c',
      /line 3: "NA" was taken as a missing end/,
    ],
    ['1,2 / 3,NaN / \\N,4', '1>2 3 4', /"NaN" was taken as a missing end/],
    ['1,2 / #DIV/0!,3', '1>2 3', /"#DIV\/0!" was taken as a missing end/],
    ['from,to / ZA,NA', 'ZA>NA', /"NA" was taken as an id. Pass --missing NA/],
    ['from,to / a,b;c / b,c / c,a;b / d,', 'a>b a>c b>c c>a c>b d', /"b;c" were read as lists/],
    ['1\t2,3 / 2\t4,5,6', '1>2 1>3 2>4 2>5 2>6', /read as lists/],
    [`from,to / a,"['b', 'c, d']" / e,[]`, 'a>b a>c, d e', /read as lists/],
    ['a\t"b / a\tc / c\td"', 'a>"b a>c c>d"', /line 1 has a quote that does not close/],
    ['a\tb / a\t"c', 'a>"c a>b', /line 2 has a quote that does not close/],
    ['from,to,note / a,b,"x / c,d,y"', 'a>b', /line 2 .* look like rows.*--no-quotes/],
  ])('%j', async (rows, graph, note) => {
    for (const threads of [1, 2])
      expect(await txt(rows, { threads })).toMatchObject({
        graph,
        notes: expect.stringMatching(note),
      })
  })

  test.each([
    [
      '1.0',
      {
        ids: expect.arrayContaining(['0', '1', '700']),
        notes: expect.stringMatching(/as integers/),
      },
    ],
    [
      'NA',
      { ids: expect.not.arrayContaining(['NA']), notes: expect.stringMatching(/line 701: "NA"/) },
    ],
  ])('%s is noticed far below the first rows', async (id, expected) => {
    const found = await txt(`${many(700, (i) => `${i} ${i + 1}`)} / 5 ${id}`, { threads: 2 })
    expect(found).toMatchObject(expected)
    expect(found.ids).toHaveLength(701)
  })

  test('in CSV, a quote that takes rows into an id is refused', async () => {
    await expect(csv('from,to / a,"b / a,c / c,d"')).rejects.toThrow(/line 2: .*--no-quotes/)
  })

  test.each([
    ['from,to / a,"b / a,c"', { quotes: false }, 'a>"b a>c"'],
    ['from\tto / a\t"b / a\tc"', { quotes: true }, 'a>b\na\tc'],
    ['1,2.0', { textIds: true }, '1>2.0'],
    ['"a","b" / "c",NA', { missing: 'none' }, 'a>b c>NA'],
    ['a,b / c,', { missing: '' }, 'a>b c'],
    ['1,2 / 3,-1', { missing: '-1' }, '1>2 3'],
    ['1,2 / 3,NA', { missing: 'NA', bipartite: true }, '1>right:2 3'],
    ['a,b|c / b,c', { listSeparator: 'none', delimiter: ',' }, 'a>b|c b>c'],
    ['x/y,z', { listSeparator: '/' }, 'x>z y>z'],
  ])('%j is settled by %j', async (rows, options, graph) => {
    expect((await txt(rows, options)).graph).toBe(graph)
  })
})

describe('an adjacency matrix', () => {
  test.each([
    [',a,b / a,0,2 / b,1,0', 'a>b:2 b>a'],
    ['name;a;b;c / c;0,5;; / a;;NA;1 / b;;;', 'a>c c>a:0.5 b'],
    ['"X1" "a.b" / "1" 0 1 / "a b" 0 0', '1>a b'],
    ['a,b,c / 0,1,0 / 0,0,1 / 0,0,0', 'a>b b>c'],
    ['a 0 1 0 / b 0 0 1 / c 0 0 0', 'a>b b>c'],
    [',0,1,2 / 0,0,1,0 / 1,0,0,1 / 2,0,0,0', '0>1 1>2'],
    ['0,1,2,3 / 0,1,0,0 / 0,0,0,0 / 0,0,0,0 / 0,0,1,0', '0>1 3>2'],
    ['0 2 inf 0 / 2 0 0 0 / inf 0 0 0 / 0 0 0 0', '0>1:2 1>0:2 2 3'],
  ])('%j is recognised', async (rows, graph) => {
    expect(await txt(rows)).toMatchObject({ format: 'matrix', graph })
  })

  test('that is larger than any preview is read whole, and may not be cut short', async () => {
    const rowOf = (i) =>
      Array.from({ length: 600 }, (_, j) => (j === i + 1 ? 1 + (i >> 9) : 0)).join()
    const { graph } = await csv(many(600, rowOf))
    expect(graph).toBe(
      many(599, (i) => `${i}>${i + 1}${i >> 9 ? ':2' : ''}`).replaceAll(' / ', ' '),
    )
    await expect(csv(many(599, rowOf))).rejects.toThrow(/600 columns, but only 599 rows/)
  })

  test('with other labels on its rows is bipartite', async () => {
    const { graph } = await csv(',x,y / a,1,0 / b,1,1 / c,0,0', { format: 'matrix' })
    expect(graph).toBe('a>right:x b>right:x b>right:y c')
  })
})

describe('the ids of a table of vertices', () => {
  const withVertices = (rows, options, edges = 'from,to\nash,red oak\n') =>
    read({ 'g.csv': edges, 'v.csv': textOf(rows) }, { vertices: 'v.csv', ...options })

  test.each([
    ['ash / red oak / elm'],
    ['name / ash / red oak / elm'],
    ['tree,height / ash,3 / red oak,4 / elm,5'],
    ['code;species;kind / A;ash;x / O;red oak;x / E;elm;y'],
    [',name,zone / 0,ash,north / 1,red oak,north / 2,elm,south'],
    ['A\tash / O\tred oak / E\telm'],
    ['treeId:ID,:LABEL / ash,Tree / red oak,Tree / elm,Tree'],
    ['label,ID / ash,elm / x,ash / y,red oak'],
    ['one,other / ash,elm / x,ash / red oak,red oak', { idColumn: 'other' }],
  ])('are found in %j', async (rows, options) => {
    expect((await withVertices(rows, options)).graph).toBe('ash>red oak elm')
  })

  test('are found far below the first rows, and among other numbers', async () => {
    const rows = `age,number / ${many(2000, (i) => `${i % 90},${i + 5000}`)}`
    const { ids } = await withVertices(rows, {}, '6998,6999\n')
    expect([ids.length, ids[0]]).toEqual([2000, '5000'])
  })

  test('may have commas in them', async () => {
    expect((await withVertices('Doe, J. / Roe, K.')).ids).toContain('Doe, J.')
  })

  test('are whole numbers, if those of the edges are', async () => {
    expect((await withVertices('id / 1.0 / 2.0 / 3.0', {}, '1,2\n')).graph).toBe('1>2 3')
  })

  test("take their side from Neo4j's group", async () => {
    const edges = ':START_ID(Person),:END_ID(Film)\n1,1\n'
    const { graph } = await withVertices('filmId:ID(Film),year / 1,1999 / 2,2003', {}, edges)
    expect(graph).toBe('1>right:1 right:2')
  })

  test('are asked for, if no column has them', async () => {
    await expect(withVertices('tree,zone / fir,north / yew,south')).rejects.toThrow(/--id-column/)
  })
})
