export type { FixJudgement as Judgement } from '../../suite/source/compare-shapes.js';
