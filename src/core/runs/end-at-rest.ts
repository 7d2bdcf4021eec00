/** Holds, as JSON, the names of the drafts whose run may end once their page is at rest. Only a proof at base sets it. */
export const END_AT_REST = 'PROCTOR_END_AT_REST';
