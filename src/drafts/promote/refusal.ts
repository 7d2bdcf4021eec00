// Why one draft is not promoted. The others go on.

export class PromotionRefusal extends Error {}
