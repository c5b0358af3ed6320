import type { SlotPlan } from '../model/plan.js';
import type { Finding } from '../model/result.js';
import { type Comparison, marksOf, numberOf, shorten } from './comparison.js';
import { leaveInline, orderCure } from './cures.js';
import type { Attribution, TagTexts } from './tag-texts.js';

const LONGEST_MESSAGE = 200;

/** The page's source without its slots. */
function ownSource({ source: { text, slots } }: Comparison): string {
  const starts = [0, ...slots.map(({ end }) => end)];
  return starts.map((start, index) => text.slice(start, slots[index]?.start)).join('');
}

function definerOf(name: string, tags: TagTexts[]): SlotPlan | undefined {
  const word = name.replaceAll('$', '\\$');
  const definition = new RegExp(
    `\\b(function|var|let|const|class)\\s+${word}(?![\\w$])|(?<![\\w$])${word}(["']\\])?\\s*(\\|\\||\\?\\?)?=(?!=)`,
  );
  return tags.find(({ texts }) => [...texts].some((text) => definition.test(text)))?.plan;
}

/** The slot that writes an element which the page's own code names. */
function writerOfWanted(comparison: Comparison): { plan: SlotPlan; selector: string } | undefined {
  const code = (ownSource(comparison).match(/<script[^]*?<\/script/gi) ?? []).join('');
  for (const { owner, attributes } of comparison.inline.items) {
    const plan = comparison.plans.find(({ live }) => live.id === owner?.slot);
    const selectors = [`#${attributes.id ?? ''}`, ...(attributes.class ?? '').split(/\s+/).map((name) => `.${name}`)];
    const isNamed = (selector: string) =>
      selector.length > 1 &&
      [selector, `'${selector.slice(1)}'`, `"${selector.slice(1)}"`].some((s) => code.includes(s));
    const selector = plan && selectors.find(isNamed);
    if (selector) return { plan, selector };
  }
  return undefined;
}

function explain(message: string, comparison: Comparison, { tags }: Attribution): Finding {
  const [, path = '', fault] =
    /^([\w$.]+) (is not defined|is not a function|is not a constructor)$/.exec(message) ?? [];
  const problem = fault ? `\`${path}\` ${fault}` : `a new error, "${shorten(message, LONGEST_MESSAGE)}"`;
  const thrower = tags.find(({ tag }) => tag.attempt?.errors.some((error) => error.includes(message)));
  const others = tags.filter(({ plan }) => plan !== thrower?.plan);
  const definer = fault ? definerOf(path.split('.').at(-1)!, others) : undefined;
  const finding = (plan: SlotPlan | undefined, cause: string, cure: string): Finding => ({
    kind: 'error',
    slot: numberOf(comparison, plan),
    problem: `${problem}: ${cause}`,
    cure,
    marks: plan && marksOf(comparison, plan),
  });

  if (thrower) {
    const { plan, tag } = thrower;
    if (!definer)
      return finding(plan, `${plan.label} throws it, and inline does not`, orderCure(comparison, plan, tag));
    const { name } = definer.live;
    const naming = name ? '' : 'give the other slot `name="first"` and ';
    const cure = `put both tags in one slot, or ${naming}give this one \`after="${name || 'first'}"\``;
    return finding(plan, `${plan.label} uses what ${definer.label} defines`, cure);
  }
  if (definer) return finding(definer, `the page uses what ${definer.label} defines`, leaveInline(definer));

  const wanted = writerOfWanted(comparison);
  if (wanted) {
    const cause = `the page looks for \`${wanted.selector}\` before ${wanted.plan.label} has written it`;
    return finding(wanted.plan, cause, leaveInline(wanted.plan));
  }
  const only = comparison.plans.length === 1 ? comparison.plans[0] : undefined;
  const cure = `have the script wait for \`slot.settled\`, or ${leaveInline(only)}`;
  return finding(only, `a script of the page needs ${only?.label ?? 'one of the deferred tags'} to have run`, cure);
}

/** The errors that the page has with its slots, and not without. */
export function newErrors(comparison: Comparison, attribution: Attribution): Finding[] {
  const { asIs, inline, isAlike } = comparison;
  return [...new Set(asIs.errors)]
    .filter((message) => !inline.errors.some((other) => isAlike(message, other)))
    .map((message) => explain(message, comparison, attribution));
}
