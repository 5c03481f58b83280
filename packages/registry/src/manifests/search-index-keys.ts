/** Everything under it is a cache, which may be deleted at any time. */
export const SEARCH_INDEX_PREFIX = '.quilt/baler/index/';
