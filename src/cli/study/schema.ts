/** What a study file may hold. `study.schema.json` is made from this. */
import { z } from 'zod';
import { SCORE_NAMES } from './scores.js';

const text = z.string().min(1);
const pair = z.tuple([text, text]);
const whole = (least: number): z.ZodInt => z.int().min(least);
const optional = <T extends z.ZodType>(type: T, meaning: string): z.ZodOptional<T> =>
  type.optional().describe(meaning);

const map = z.strictObject({
  file: text.describe('A map or a graph. Paths start from the folder of the study file.'),
  table: optional(text, 'A CSV file of node attributes.'),
  key: optional(text, "The table's column of ids."),
  exclude: optional(z.array(text), 'The ids of nodes to leave out.'),
  id: optional(text, 'Polygons: the property that names the nodes.'),
  adjacency: optional(z.enum(['rook', 'queen']), 'Polygons: a shared border, or a shared point.'),
  layer: optional(text, 'Polygons: which of several layers to read.'),
  encoding: optional(text, 'The code page of the text.'),
  format: optional(z.enum(['json', 'metis', 'edgelist']), 'Graphs: the format of the file.'),
});

const scoreCall = {
  score: z.enum(SCORE_NAMES).describe('A built-in score.'),
  args: optional(z.array(z.union([text, z.number(), pair])), 'Its arguments after the plan.'),
  field: optional(text, 'The field of its result to take, such as "seats" of an election.'),
  mean: optional(z.boolean(), 'Takes the mean of a score that has a value for each part.'),
};

const constraint = z
  .strictObject({
    ...scoreCall,
    atLeast: optional(z.number(), 'The least value that a plan may have.'),
    atMost: optional(z.number(), 'The greatest value that a plan may have.'),
  })
  .refine(({ atLeast, atMost }) => (atLeast ?? atMost) !== undefined, 'Give atLeast, atMost or both');

const hinge = z.strictObject({
  below: optional(z.number(), 'A value under this counts by how far it falls short.'),
  above: optional(z.number(), 'A value over this counts by how far it exceeds it.'),
  best: optional(whole(1), 'Counts only so many parts: those that miss by least.'),
  power: optional(z.literal([0.5, 1, 2]), 'Each miss is raised to this power. Default 1.'),
});

const term = z.strictObject({
  weight: z.number().describe('A positive weight favours low scores, and a negative one high scores.'),
  ...scoreCall,
  hinge: optional(hinge, 'Counts how far the score misses a range, in place of the score.'),
});

const rules = z.strictObject({
  epsilon: optional(z.number().min(0).lt(1), 'How far from its ideal a part may be. Default 0.01.'),
  bounds: optional(
    z.tuple([z.number().min(0), z.number().min(0).nullable()]),
    'The least and the most people for each seat, in place of epsilon. null is no upper bound.',
  ),
  keepWhole: optional(z.union([text, z.array(text)]), 'Counties, or several levels, coarsest first.'),
  within: optional(text, 'The attribute whose regions no part may cross.'),
  frozen: optional(z.array(z.union([text, z.number()])), 'The labels of the parts that stay as they are.'),
  constraints: optional(z.array(constraint), 'Bounds on scores, which every plan must meet.'),
  regionWeight: optional(
    z.record(text, z.number()),
    'For each attribute, the extra weight of an edge inside a region.',
  ),
  energy: optional(
    z.array(term),
    "Terms that are added up. A plan's probability is multiplied by exp(-sum).",
  ),
});

const sampling = z.strictObject({
  chains: optional(whole(1), 'Independent chains. Default 8.'),
  maxSteps: optional(whole(0), 'The cap on each chain, which stops sooner once the diagnostics pass.'),
  burnIn: optional(whole(0), 'The steps of each chain before its records begin.'),
  every: optional(whole(1), 'The steps from one record to the next.'),
});

const report = z.strictObject({
  title: optional(text, 'The heading of the page.'),
  notes: optional(z.array(text), 'Paragraphs for the top of the page.'),
  names: optional(z.record(text, text), 'Display names of attributes, groups, elections and scores.'),
  x: optional(text, 'The node attribute to draw by, from west to east.'),
  y: optional(text, 'The node attribute to draw by, from south to north.'),
});

const search = z.strictObject({
  effort: optional(z.number().gt(0), 'Multiplies the work. Default 1.'),
  moveCost: optional(z.number().min(0), 'The cost, in cut edges, of each person moved from the assignment.'),
});

const madeBy = z.strictObject({
  version: text.describe('The version of spectral-recom.'),
  run: optional(z.string().regex(/^[0-9a-f]+$/), 'The folder of the stored run, in runs/.'),
  steps: optional(whole(0), 'The steps of each chain that the report covers.'),
});

/** A study file. */
export const STUDY = z
  .strictObject({
    $schema: optional(text, 'Where an editor finds this schema.'),
    map: map.describe('The map, and how to read it.'),
    population: optional(text, 'The node attribute to balance. By default every node weighs 1.'),
    assignment: optional(text, 'The plan under review: a node attribute, or a CSV file of ids and labels.'),
    parts: optional(whole(2), 'The number of parts, in place of assignment.'),
    seats: optional(
      z.union([z.array(z.number().gt(0)), z.record(text, z.number().gt(0))]),
      'The seats of each part, by label or in the order of the labels.',
    ),
    rules: optional(rules, 'Which plans are allowed, and which are preferred.'),
    votes: optional(pair, 'The node attributes with the votes of two parties.'),
    elections: optional(z.record(text, pair), 'Several such pairs by name, in place of votes.'),
    impute: optional(
      z.number().min(0).max(0.5),
      'The share of the vote to give an absent party in uncontested nodes.',
    ),
    groups: optional(z.record(text, pair), 'For each group by name, its attribute and that of its total.'),
    regions: optional(
      z.array(text),
      'Attributes whose split regions are counted, besides those in the rules.',
    ),
    seed: optional(whole(0), 'The same seed gives the same plans. Default 1.'),
    sampling: optional(sampling, 'The chains of "report".'),
    report: optional(report, 'The page of "report", and the pictures.'),
    search: optional(search, 'The search of "partition".'),
    madeBy: optional(madeBy, 'Written by the command. Only "verify" reads it.'),
  })
  .meta({ title: 'A study for the command spectral-recom' });

/** All that decides a command's result. In memory, the paths of `map` are absolute. */
export type Study = z.infer<typeof STUDY>;
/** The rules of a study, as plain data. */
export type StudyRules = z.infer<typeof rules>;
