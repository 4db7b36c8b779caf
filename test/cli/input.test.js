import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { FLAGS } from '../../src/cli/flags/table.ts';
import { STUDY } from '../../src/cli/study/schema.ts';
import { folder } from './folder.js';
import { STATE } from './state.js';

const manual = readFileSync(new URL('../../docs/command.md', import.meta.url), 'utf8');

test('study.schema.json is current', async () => {
  const schema = JSON.stringify(z.toJSONSchema(STUDY, { target: 'draft-7' }));
  await expect(await format(schema, { parser: 'json', printWidth: 110 })).toMatchFileSnapshot(
    '../../study.schema.json',
  );
});

test('the manual names every flag, and its study is valid', () => {
  const flags = Object.values(FLAGS).flatMap((groups) => Object.values(groups).flatMap(Object.keys));
  expect(flags.filter((flag) => !new RegExp(`--${flag}(?![\\w-])`).test(manual))).toEqual([]);
  expect(STUDY.parse(JSON.parse(manual.match(/```json\n(.*?)```/s)[1])).rules.energy).toHaveLength(2);
});

test('--help and --version exit with 0', async () => {
  const { run } = folder();
  expect(await run('--help')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/partition.*verify.*Exit codes/s),
  });
  expect(await run('report -h')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('--keep-whole NAME'),
  });
  expect(await run('--version')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/),
  });
});

test.each([
  ['reprot', /Unknown command reprot\. Did you mean report/],
  ['report', /Give the file/],
  ['report state.json', /--assignment NAME.*--parts K/],
  ['report state.json --study a.json', /Expected one file/],
  ['score state.json', /Give the plan to score/],
  ['score state.json --chains 2', /Unknown option --chains.*spectral-recom score --help/],
  ['verify', /no study of a finished report at .*report\.study\.json/],
  ['report state.json --parts 2 --frozen 1', /Give --assignment/],
  ['partition state.json --parts 2 --move-cost 1', /Give --assignment/],
  ['graph state.json --out state.json', /is an input/],
  ['graph state.json --omit shape', /"shape"/],
  ...[
    ['--seed 1 --seed 2', /--seed is given twice/],
    ['--votes A=D,R --votes A=U,R', /names "A" twice/],
    ['--votes D,D', /two attributes/],
    ['--epsilon 0.1 --bounds 1,2', /not both/],
    ['--bounds 5', /two numbers/],
    ['--majority BVAP', /a name, "=" and a value/],
    ['--keep-whole COUNTY,', /empty item/],
    ['--impute 0.25', /Give --votes/],
    ['--votes D,R --impute 0.7', /from 0 to 0.5/],
    ['--as-is --fresh', /not both/],
    ['--as-is', /holds no run of this study/],
    ['--burn-in 50 --max-steps 20', /Raise --max-steps/],
    ['--steps 5 --max-steps 20', /Give --spectral/],
    ['--votes D,R --name Dem=Democrats', /names has "Dem"/],
    ['--frozen 9', /9/],
    ['--seats 1,2', /seats has 2 numbers/],
    ['--votes D,NAME', /"NAME"/],
    ['--x NAME --y y', /NAME/],
    [
      '--votes D,A --votes B,R --groups C --within E --split-cost F=1 --region-weight G=1 --regions H --majority I=1 --x J --y y',
      /no column (?=.*"A")(?=.*"B")(?=.*"C")(?=.*"E")(?=.*"F")(?=.*"G")(?=.*"H")(?=.*"I")(?=.*"J").*It has .*"COUNTY"/,
    ],
  ].map(([flags, message]) => [`report ${STATE} ${flags}`, message]),
])('%s prints one line, writes nothing and exits with 2', async (commandLine, message) => {
  const { at, run } = folder();
  const { code, stderr } = await run(commandLine);
  expect(stderr).toMatch(message);
  expect([code, stderr.trim().split('\n').length, existsSync(at('output'))]).toEqual([2, 1, false]);
});

test.each([
  [{ keepWhol: 'COUNTY' }, /rules: .*"keepWhol"/],
  [{ epsilon: '1%' }, /rules\.epsilon: .*number/],
  [{ constraints: [{ score: 'cutEdgeCount' }] }, /constraints\.0: Give atLeast/],
  [{ constraints: [{ score: 'tally', atMost: 1 }] }, /takes the args \[attribute\]/],
  [{ energy: [{ weight: 1, score: 'election', args: [['D', 'R']] }] }, /needs a field/],
  [{ energy: [{ weight: 1, score: 'groupShares', args: ['BVAP', 'VAP'] }] }, /hinge/],
  [{ energy: [{ weight: 1, score: 'regionPieces', args: ['CITY'] }] }, /no column "CITY"/],
])('a study with the rules %j is refused before any sampling', async (rules, message) => {
  const { at, run, write } = folder();
  write('bad.json', { map: { file: 'state.json' }, assignment: 'CD', rules });
  expect(await run('report --study bad.json')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(at('output'))).toBe(false);
});

test.each(['report --out .', 'partition --out report.csv', 'graph --out report.study.json'])(
  "%s does not replace the user's own study",
  async (commandLine) => {
    const { run, read, write } = folder();
    const study = { map: { file: 'state.json' }, assignment: 'CD' };
    write('report.study.json', study);
    expect(await run(`${commandLine} report.study.json`)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('is an input'),
    });
    expect(JSON.parse(read('report.study.json'))).toEqual(study);
  },
);

test('a study that is no JSON is named', async () => {
  const { at, run } = folder();
  writeFileSync(at('a.study.json'), '{ "map": ');
  expect(await run('score a.study.json')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('a.study.json is not JSON'),
  });
});
