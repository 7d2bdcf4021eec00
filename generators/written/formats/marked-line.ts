// One line of a written file, with what its marks say.
import type { NumberedText } from '../flow.js';

export type FlowSection = 'before' | 'data' | 'steps' | 'after' | 'other';

export interface MarkedLine extends NumberedText {
  indent: number;
  mark: 'heading' | 'number' | 'bullet' | 'comment' | 'none';
  /** Of a heading. */
  level: number;
  /** A heading with no space after its `#`, or one that stands for a row of a table of cases. */
  kind?: 'tight' | 'case';
  /** What its column, or a tick before it, says that it is. */
  section?: FlowSection;
}

const SECTIONS: [RegExp, FlowSection][] = [
  [/^(pre-? ?conditions?|pre-?requisites?|set-? ?up|assumptions?|starting state)$/i, 'before'],
  [/^(test data|seed( data)?|input data)$/i, 'data'],
  [/^((test )?steps?|actions?|procedure|flow)$/i, 'steps'],
  [
    /^(post-? ?conditions?|expect(ed|ations?)?( results?| outcomes?| behaviou?r)?|verif(y|ications?)|assertions?|validations?|checks|(success|pass|acceptance) criteria|results?)$/i,
    'after',
  ],
];

export function sectionOf(label: string): FlowSection | undefined {
  return SECTIONS.find(([pattern]) => pattern.test(label.replace(/:$/, '').trim()))?.[1];
}
