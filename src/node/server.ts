export {
  deferredInsertion,
  type InsertionOptions,
  type TagEntry,
  type TagOptions,
} from './helper/deferred-insertion.js';
export { supportFooter, type FooterOptions } from './helper/support-footer.js';
export { headInsertion, type HeadOptions } from './helper/head-insertion.js';
export type { SlotOptions as SlotAttributes } from '../attributes/options.js';
