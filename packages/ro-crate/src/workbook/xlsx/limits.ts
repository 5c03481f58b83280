export const MAX_WORKBOOK_BYTES = 32 * 1024 * 1024;
/** Counted as the parts inflate, whatever sizes the zip declares. */
export const MAX_UNPACKED_BYTES = 64 * 1024 * 1024;
export const MAX_ZIP_ENTRIES = 10_000;
export const MAX_SHEETS = 256;
export const MAX_XML_DEPTH = 100;
/** Shared strings, styles, merges and the like, in one part. */
export const MAX_XML_ITEMS = 1_000_000;
/** Over all sheets, down to the last row that holds a value. */
export const MAX_ROWS = 100_000;
/** Over all sheets. Blank cells above and left of a value count. */
export const MAX_CELLS = 4_000_000;
/** A shared string, a default or a reference is stored once and can be used any number of times. */
export const MAX_EXPANDED_CHARS = 64 * 1024 * 1024;
export const MAX_VALUES = 1_000_000;
export const MAX_WARNINGS = 20;

/** Excel's own. */
export const MAX_CELL_CHARS = 32_767;
export const MAX_COLUMNS = 16_384;
export const MAX_SHEET_NAME_CHARS = 31;
