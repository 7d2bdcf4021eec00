// Why one draft is not promoted. The others go on.

export class Refusal extends Error {}
