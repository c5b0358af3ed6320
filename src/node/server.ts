export {
  deferredInsertion,
  type InsertionOptions,
  type TagEntry,
  type TagOptions,
} from './helper/deferred-insertion.js';
export { supportFooter, type FooterOptions } from './helper/support-footer.js';
export type { SlotAttributes } from './helper/attributes.js';
